// The gas's pointwise functions against their defining identities.
#include <gtest/gtest.h>

#include <random>

#include "nsfr/equations/euler/riemann_solvers.h"

namespace nsfr {
namespace {

using U = GasState<double, 3>;
using Normal = Vec<double, 3>;
const IdealGas<3> gas(1.4, 1);

double distance(const U& a, const U& b) {
  return norm(a - b);
}

U state(double density, const Normal& velocity, double pressure) {
  return gas.conserved(Primitive<double, 3>{density, velocity, pressure});
}

template <typename Check>
void for_random_pairs(const Check& check) {
  std::mt19937 random(3);
  const auto draw = [&](int /*entry*/ = 0) {
    return std::uniform_real_distribution(-1., 1.)(random);
  };
  for (int i = 0; i < 500; ++i) {
    const double gap = std::pow(10., -(i % 12));
    const Normal velocity = Normal::from(draw);
    const double density = exp(draw());
    const double pressure = exp(draw());
    const U a = state(density, velocity, pressure);
    const double other_density = density * exp(gap * draw());
    const double other_pressure = pressure * exp(gap * draw());
    const U b = state(other_density, velocity + gap * Normal::from(draw), other_pressure);
    check(a, b, Normal::from(draw));
  }
}

template <typename Flux>
U evaluate(const Flux& flux, const U& a, const U& b, const Normal& normal) {
  return flux(flux.node(a), flux.node(b), normal);
}

U dissipation(const U& a, const U& b, const Normal& normal) {
  return matrix_dissipation(gas, FaceMeans<double, 3>(gas, a, b), normal);
}

TEST(Gas, SimdLogarithmIsAccurate) {
  for (int i = -30000; i <= 30000; ++i)
    for (const double x : {std::pow(1.023, i), 1 + 1e-5 * i, 1 + 1e-14 * i})
      ASSERT_NEAR(lane(log(Simd(x)), 0), std::log(x), 5e-16 * std::abs(std::log(x))) << x;
  for (const double x : {0., -1., std::nan("")})
    EXPECT_TRUE(std::isnan(lane(log(Simd(x)), 0)));
}

TEST(Gas, LogarithmicMeanIsAccurateAtEveryDistance) {
  for (const double a : {1e-5, 0.9, 1e5})
    for (int i = -160; i <= 30; ++i) {
      const double b = a * (1 + std::pow(10., 0.1 * i));
      const long double gap = static_cast<long double>(b) - a;
      const double exact = b == a ? a : static_cast<double>(gap / std::log1p(gap / a));
      const LogarithmicMean<double> mean(a, b, log(a), log(b));
      // The logarithms' own rounding errors are divided by a difference of at least 0.1.
      const double tolerance = 2.5e-15 * std::max(1., std::abs(log(a)));
      EXPECT_NEAR(mean.value() / exact, 1, tolerance);
      EXPECT_NEAR(mean.inverse() * exact, 1, tolerance);
    }
}

TEST(Gas, TheMildLogarithmicMeanIsAccurateUpToItsLimit) {
  using Mean = MildLogarithmicMean<double>;
  for (int i = -100; i <= 100; ++i) {
    const double a = 0.7, b = a * std::pow(Mean::greatest_ratio, 0.01 * i);
    const long double gap = static_cast<long double>(b) - a;
    const long double log_ratio = std::log1p(gap / a);
    const double exact = b == a ? a : static_cast<double>(gap / log_ratio);
    EXPECT_NEAR(Mean(a, b).value() / exact, 1, 5e-16);
    EXPECT_NEAR(Mean(a, b).inverse() * exact, 1, 5e-16);
    EXPECT_NEAR(Mean(a, b).log_ratio(), static_cast<double>(log_ratio), 5e-17);
  }
}

TEST(Gas, TheMatrixDissipationIsItsSumOverEigenvectors) {
  for_random_pairs([](const U& a, const U& b, const Normal& normal) {
    const EntropyConservingFlux<3> flux{gas};
    const Vec<double, 2> means = flux.means(flux.node(a), flux.node(b));
    const Normal u = 0.5 * (gas.primitive(a).velocity + gas.primitive(b).velocity);
    const Normal n = (1 / norm(normal)) * normal;
    const Normal t = (1 / std::hypot(n[0], n[1])) * Normal{-n[1], n[0], 0};
    const Normal s{n[1] * t[2] - n[2] * t[1], n[2] * t[0] - n[0] * t[2], n[0] * t[1] - n[1] * t[0]};
    const double c = std::sqrt(1.4 * means[1]), speed = dot(u, n), kinetic = dot(u, u) / 2;

    U sum = U::zero();
    const auto add = [&](double eigenvalue, double scale, const U& r) {
      const U jump = gas.entropy_variables(b) - gas.entropy_variables(a);
      sum += (0.5 * norm(normal) * std::abs(eigenvalue) * scale * means[0] * dot(r, jump)) * r;
    };
    for (const double sign : {-1, 1})
      add(speed + sign * c, 1 / 2.8,
          gas_state(1., u + sign * c * n, c * c / 0.4 + kinetic + sign * c * speed));
    add(speed, 0.4 / 1.4, gas_state(1., u, kinetic));
    for (const Normal& tangent : {t, s})
      add(speed, means[1], gas_state(0., tangent, dot(u, tangent)));
    EXPECT_LT(distance(dissipation(a, b, normal), sum), 1e-12 * (1 + norm(sum)));
  });
}

TEST(Gas, EntropyVariablesAreTheGradientOfTheEntropyAndInvertible) {
  for_random_pairs([](const U& u, const U&, const Normal&) {
    const U v = gas.entropy_variables(u);
    EXPECT_LT(distance(gas.state_of(v), u), 1e-13);
    for (int c = 0; c < 5; ++c) {
      const U step = U::from([c](int i) { return i == c ? 1e-6 : 0.; });
      EXPECT_NEAR((gas.entropy(u + step) - gas.entropy(u - step)) / 2e-6, v[c], 1e-7);
    }
  });
}

TEST(Gas, VolumeFluxesAreSymmetricAndConsistent) {
  for_random_pairs([](const U& a, const U& b, const Normal& n) {
    const auto check = [&](const auto& flux) {
      EXPECT_LT(distance(evaluate(flux, a, b, n), evaluate(flux, b, a, n)), 1e-13);
      EXPECT_LT(distance(evaluate(flux, a, a, n), gas.flux(a, n)), 1e-13);
    };
    check(RanochaFlux<3>{{gas}});
    check(ChandrashekarFlux<3>{{gas}});
    check(KennedyGruberFlux<3>{{gas}});
    check(PirozzoliFlux<3>{{gas}});
    check(CentralFlux<3>{{gas}});
  });
}

TEST(Gas, EntropyConservingFluxesMeetTadmorsCondition) {
  for_random_pairs([](const U& a, const U& b, const Normal& n) {
    const U jump = gas.entropy_variables(b) - gas.entropy_variables(a);
    const double potential_jump = dot(momentum_of(b) - momentum_of(a), n);
    EXPECT_NEAR(dot(jump, evaluate(RanochaFlux<3>{{gas}}, a, b, n)), potential_jump, 1e-13);
    EXPECT_NEAR(dot(jump, evaluate(ChandrashekarFlux<3>{{gas}}, a, b, n)), potential_jump, 1e-13);
    EXPECT_GE(dot(jump, dissipation(a, b, n)), 0);
  });
}

TEST(Gas, RoeAndHllcUpwindSupersonicFlowAndKeepAContactAtRest) {
  const Normal n{0.6, -0.3, 0.2};
  const auto roe = [&](const U& a, const U& b) {
    return evaluate(RanochaFlux<3>{{gas}}, a, b, n) - dissipation(a, b, n);
  };
  const U fast = state(1, {3, -1, 0.5}, 1);
  const U faster = state(1 + 2e-5, {3 - 1e-5, -1 + 3e-5, 0.5 + 2e-5}, 1 - 1e-5);
  EXPECT_LT(distance(roe(fast, faster), gas.flux(fast, n)), 1e-8); // second order in the jump
  EXPECT_LT(distance(hllc_flux(gas, fast, faster, n), gas.flux(fast, n)), 1e-13);

  const U light = state(1, Normal::zero(), 2);
  const U heavy = state(5, Normal::zero(), 2);
  EXPECT_LT(distance(roe(light, heavy), gas.flux(light, n)), 1e-13);
  EXPECT_LT(distance(hllc_flux(gas, light, heavy, n), gas.flux(light, n)), 1e-13);

  for_random_pairs([](const U& a, const U& b, const Normal& normal) {
    EXPECT_LT(distance(hllc_flux(gas, a, b, normal), -1. * hllc_flux(gas, b, a, -1. * normal)),
              1e-12);
  });
}

} // namespace
} // namespace nsfr
