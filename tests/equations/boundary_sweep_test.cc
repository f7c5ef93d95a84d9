// Every boundary type of the gas at Mach -3 to 3 and pressure ratios 0.01 to 100, against the exact
// Riemann solver. Where a condition gives only part of the outside, bisection finds the rest.
#include <gtest/gtest.h>

#include <random>

#include "nsfr/base/text.h"
#include "nsfr/equations/euler/euler.h"
#include "support/case_text.h"
#include "support/riemann_problem.h"

namespace nsfr {
namespace {

using U = GasState<double, 3>;
using Vector = Vec<double, 3>;
using Gas = Primitive<double, 3>;

Euler<3> make_law(double gamma, const std::string& flux = "lax-friedrichs") {
  Parameters parameters =
      parameters_from({"Equation/Gamma=" + shortest_text(gamma), "Equation/Gas constant=287",
                       "Scheme/Interface flux=" + flux});
  return {parameters, Form::split};
}

/// A face with a normal of any length and direction, and two gases in any units.
struct Face {
  const Euler<3>& law;
  Vector normal, unit;
  Gas inside, outside;

  GasSide side(const Gas& gas) const {
    return {gas.density, dot(gas.velocity, unit), gas.pressure};
  }
  Gas with_tangential(const GasSide& side, const Gas& source) const {
    return {side.density, source.velocity + (side.velocity - dot(source.velocity, unit)) * unit,
            side.pressure};
  }
  U exact_flux(const Gas& gas) const { return law.flux(law.conserved(gas), normal); }
  U flux(GasBoundary type, const U& data) const {
    return law.boundary_flux(static_cast<int>(type), law.conserved(inside), data, normal);
  }
  double temperature() const { return outside.pressure / (287 * outside.density); }
  U data_for(GasBoundary type, const Vector& direction = Vector::zero()) const {
    if (type == GasBoundary::total_inlet)
      return gas_state(outside.pressure, direction, temperature());
    if (type == GasBoundary::pressure_outlet)
      return gas_state(outside.density, outside.velocity, outside.pressure);
    return law.conserved(outside);
  }

  /// Relative to the fluxes of sound waves in the two gases.
  double distance(const U& a, const U& b) const {
    const double pressure = norm(normal) * std::max(inside.pressure, outside.pressure);
    const double sound = law.sound_speed(inside);
    const U gap = a - b;
    return norm(gas_state(gap[0] * sound, momentum_of(gap), gap[4] / sound)) / pressure;
  }

  /// The gas on the face as a piston that moves out at `speed` drives it, and the piston's
  /// pressure.
  RiemannProblem piston(double speed) const {
    const GasSide own = side(inside);
    return {own, {own.density, 2 * speed - own.velocity, own.pressure}, law.gamma};
  }
  double speed_of_piston_at(double pressure) const {
    const double most = 1e3 * law.sound_speed(inside);
    return bisect(-most, most,
                  [&](double speed) { return piston(speed).star_pressure() > pressure; });
  }
  Gas discharge(double speed) const { return with_tangential(piston(speed).on_ray(0), inside); }

  /// The outside gas, from `first_speed` on, where its own pressure meets that of the piston.
  Gas inflow(double first_speed, const Vector& along) const {
    const double gamma = law.gamma;
    const double first_mach = first_speed / law.sound_speed(outside);
    const auto at = [&](double mach) {
      const double cooling =
          (2 + (gamma - 1) * first_mach * first_mach) / (2 + (gamma - 1) * mach * mach);
      return Gas{outside.density * std::pow(cooling, 1 / (gamma - 1)),
                 mach * law.sound_speed(outside) * std::sqrt(cooling) * along,
                 outside.pressure * std::pow(cooling, gamma / (gamma - 1))};
    };
    return at(bisect(first_mach, std::max(first_mach, -1 / dot(along, unit)), [&](double mach) {
      return piston(dot(at(mach).velocity, unit)).star_pressure() < at(mach).pressure;
    }));
  }

  template <typename IsBelow>
  static double bisect(double low, double high, const IsBelow& is_below) {
    for (int i = 0; i < 62; ++i)
      (is_below((low + high) / 2) ? low : high) = (low + high) / 2;
    return low;
  }
};

template <typename Check>
void sweep(int count, const Check& check, const std::string& flux = "lax-friedrichs") {
  std::mt19937 random(14);
  const auto draw = [&](int /*entry*/ = 0) {
    return std::uniform_real_distribution(-1., 1.)(random);
  };
  for (const double gamma : {1.4, 5. / 3, 1.05, 3.}) {
    const Euler<3> law = make_law(gamma, flux);
    for (int i = 0; i < count; ++i) {
      Face face{law, std::pow(1e3, draw()) * Vector::from(draw), {}, {}, {}};
      face.unit = (1 / norm(face.normal)) * face.normal;
      face.inside = {std::pow(1e3, draw()), {}, std::pow(1e5, draw())};
      const double pressure_ratio = std::pow(100, draw());
      face.outside = {face.inside.density * pressure_ratio * std::pow(4, draw()),
                      {},
                      face.inside.pressure * pressure_ratio};
      for (Gas* gas : {&face.inside, &face.outside}) {
        gas->velocity = law.sound_speed(*gas) * Vector::from(draw);
        *gas = face.with_tangential(
            {gas->density, 3 * draw() * law.sound_speed(*gas), gas->pressure}, *gas);
      }
      SCOPED_TRACE("gamma " + shortest_text(gamma) + ", sample " + std::to_string(i));
      check(face);
    }
  }
}

constexpr GasBoundary open_types[] = {GasBoundary::farfield, GasBoundary::pressure_outlet,
                                      GasBoundary::total_inlet};

TEST(BoundarySweep, AFarFieldGivesTheExactFlux) {
  sweep(2000, [](const Face& face) {
    const RiemannProblem exact(face.side(face.inside), face.side(face.outside), face.law.gamma);
    const Gas gas = face.with_tangential(exact.on_ray(0),
                                         exact.star_velocity() > 0 ? face.inside : face.outside);
    const U flux = face.flux(GasBoundary::farfield, face.data_for(GasBoundary::farfield));
    EXPECT_LT(face.distance(flux, face.exact_flux(gas)), 1e-10);
  });
}

TEST(BoundarySweep, AnOutletHoldsItsPressureUnlessTheFlowChokes) {
  std::map<std::string, int> regimes;
  sweep(150, [&](const Face& face) {
    const double speed = face.speed_of_piston_at(face.outside.pressure);
    const double outside_speed = dot(face.outside.velocity, face.unit);
    const double free_speed = std::max(0., -std::max(speed, outside_speed));
    const Gas gas = speed >= 0
                        ? face.discharge(speed)
                        : face.with_tangential(face.side(face.inflow(free_speed, -1. * face.unit)),
                                               face.outside);
    const U flux =
        face.flux(GasBoundary::pressure_outlet, face.data_for(GasBoundary::pressure_outlet));
    EXPECT_LT(face.distance(flux, face.exact_flux(gas)), 1e-10);
    const double mach = dot(gas.velocity, face.unit) / face.law.sound_speed(gas);
    ++regimes[std::string(mach < 0 ? "in " : "out ") + (std::abs(mach) < 1 - 1e-9   ? "slow"
                                                        : std::abs(mach) < 1 + 1e-9 ? "choked"
                                                                                    : "fast")];
  });
  for (const char* regime :
       {"in fast", "in choked", "in slow", "out slow", "out choked", "out fast"})
    EXPECT_GT(regimes[regime], 10) << regime;
}

TEST(BoundarySweep, AnInletIsAReservoir) {
  int count = 0;
  sweep(100, [&](const Face& face) {
    const Vector slanted = 0.5 / norm(face.inside.velocity) * face.inside.velocity - face.unit;
    const Vector given = ++count % 2 == 0 ? slanted : Vector::zero();
    const Vector along = count % 2 == 0 ? (1 / norm(slanted)) * slanted : -1. * face.unit;
    const double speed = face.speed_of_piston_at(face.outside.pressure);
    const U flux =
        face.flux(GasBoundary::total_inlet, face.data_for(GasBoundary::total_inlet, given));
    EXPECT_LT(face.distance(flux, face.exact_flux(speed >= 0 ? face.discharge(speed)
                                                             : face.inflow(0, along))),
              1e-10);
  });
}

TEST(BoundarySweep, AWallHasTheExactPressureAndMakesNoEntropy) {
  sweep(1000, [](const Face& face) {
    const U flux = face.flux(GasBoundary::slip_wall, U::zero());
    const double pressure = face.piston(0).star_pressure();
    EXPECT_LT(face.distance(flux, gas_state(0., pressure * face.normal, 0.)), 1e-12);
    EXPECT_GE(dot(momentum_of(flux), face.unit), 0);
    const U u = face.law.conserved(face.inside);
    EXPECT_GT(dot(face.law.entropy_variables(u), flux), face.law.entropy_potential(u, face.normal));
  });
}

// These two take no part of the outside from the inside, and so need no exact solver.
TEST(BoundarySweep, StateMakesNoEntropyAndOutflowIsExactWhereItIsMeant) {
  for (const std::string flux_name : {"lax-friedrichs", "roe", "conserving"})
    sweep(
        300,
        [](const Face& face) {
          const Euler<3>& law = face.law;
          const U a = law.conserved(face.inside), b = law.conserved(face.outside);
          const U jump = law.entropy_variables(b) - law.entropy_variables(a);
          EXPECT_LT(dot(jump, face.flux(GasBoundary::state, b)),
                    law.entropy_potential(b, face.normal) - law.entropy_potential(a, face.normal));
          EXPECT_LT(face.distance(face.flux(GasBoundary::state, a), face.exact_flux(face.inside)),
                    1e-11);
          EXPECT_LT(face.distance(face.flux(GasBoundary::outflow, b), face.exact_flux(face.inside)),
                    1e-11);
        },
        flux_name);
}

/// Mach 3 in 3000 steps, and the pressure ratio from 1 to 100 in as many.
TEST(BoundarySweep, TheFlowIsContinuousAndNeverFallsAsTheOutsidePressureDoes) {
  sweep(4, [](Face face) {
    const double sound = face.law.sound_speed(face.inside);
    face.outside.velocity = Vector::zero();
    for (const GasBoundary type : open_types) {
      Face swept = face;
      const auto expect_small_steps = [&](bool outflow_falls, const auto& set_to) {
        U last = U::zero();
        for (int i = -3000; i <= 3000; ++i) {
          set_to(i / 3000.);
          const U flux = swept.flux(type, swept.data_for(type));
          const double size = 1 + swept.distance(flux, U::zero());
          if (i > -3000) {
            ASSERT_LT(swept.distance(flux, last), 0.03 * size) << i;
            ASSERT_TRUE(!outflow_falls || flux[0] <= last[0] + 1e-12 * std::abs(last[0])) << i;
          }
          last = flux;
        }
      };
      expect_small_steps(
          false, [&](double share) { swept.inside.velocity = 3 * share * sound * face.unit; });
      swept.inside = face.inside;
      expect_small_steps(true, [&](double share) {
        swept.outside.pressure = face.inside.pressure * std::pow(100, share);
        swept.outside.density = swept.outside.pressure / (287 * face.temperature());
      });
    }
  });
}

} // namespace
} // namespace nsfr
