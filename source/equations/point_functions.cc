#include "nsfr/equations/point_functions.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <sstream>

#include "nsfr/base/text.h"
#include "nsfr/operators/spectrum.h"

namespace nsfr {
namespace {

using Values = PointFunctions::Values;

constexpr int n_samples = 100;
constexpr double exact = 1e-11;
/// For the identities that need finite differences, and their step.
constexpr double differenced = 1e-6;
constexpr double step = 1e-5;

/// Three states and two normals.
struct Sample {
  Values a, b, c;
  Point normal{}, other_normal{};
};

/// The relative error of one identity at one sample.
struct Miss {
  double error = 0;
  int entry = -1; ///< of the state, where it is largest; -1 if the identity is a single number
};

Values sum(Values a, double factor, const Values& b) {
  for (std::size_t i = 0; i < a.size(); ++i)
    a[i] += factor * b[i];
  return a;
}

double largest(const Values& values) {
  double result = 0;
  for (const double value : values)
    result = std::max(result, std::abs(value));
  return result;
}

Miss compare(const Values& a, const Values& b, double least_size = 1e-300) {
  const double size = std::max({largest(a), largest(b), least_size});
  Miss worst;
  for (int i = 0; i < static_cast<int>(a.size()) && !std::isnan(worst.error); ++i)
    if (const double error = std::abs(a[i] - b[i]) / size; !(error <= worst.error))
      worst = {error, i};
  return worst;
}

class Identities {
public:
  explicit Identities(const PointFunctions& law) : law_(law) {}

  Miss round_trip(const Sample& s) const {
    return compare(law_.to_primitive(law_.to_conserved(s.a)), s.a);
  }
  Miss gradient(const Sample& s) const {
    Values slopes(s.a.size());
    for (std::size_t c = 0; c < slopes.size(); ++c)
      slopes[c] =
          (law_.entropy(moved(s.a, c, step)) - law_.entropy(moved(s.a, c, -step))) / (2 * step);
    return compare(law_.entropy_variables(s.a), slopes);
  }
  Miss inverse(const Sample& s) const {
    return compare(law_.primitive_of(law_.entropy_variables(s.a)), s.a);
  }
  Miss convexity(const Sample& s) const {
    const Values dv = sum(law_.entropy_variables(s.b), -1, law_.entropy_variables(s.a));
    const Values du = sum(law_.to_conserved(s.b), -1, law_.to_conserved(s.a));
    double product = 0;
    for (std::size_t i = 0; i < du.size(); ++i)
      product += dv[i] * du[i];
    return {-product / (largest(dv) * largest(du))};
  }
  Miss symmetry(const Sample& s) const {
    return compare(law_.flux(s.a, s.b, s.normal), law_.flux(s.b, s.a, s.normal));
  }
  Miss linearity(const Sample& s) const {
    return compare(whole_flux(s.a, s.b, s.normal - 2. * s.other_normal),
                   sum(whole_flux(s.a, s.b, s.normal), -2, whole_flux(s.a, s.b, s.other_normal)));
  }
  Miss consistency(const Sample& s) const {
    return compare(whole_flux(s.a, s.a, s.normal), law_.flux(s.a, s.a, s.normal));
  }
  /// Tadmor's condition makes the entropy that a pair exchanges a difference ψ(a) - ψ(b). Such a ψ
  /// exists exactly if the exchanges add up to zero round every triangle, so no user needs to know
  /// it.
  Miss tadmor(const Sample& s) const {
    double total = 0, size = 1e-300;
    const auto add = [&](double sign, const Values& own, const Values& other) {
      const Values v = law_.entropy_variables(own), f = whole_flux(own, other, s.normal);
      for (std::size_t i = 0; i < v.size(); ++i) {
        total += sign * v[i] * f[i];
        size = std::max(size, std::abs(v[i] * f[i]));
      }
    };
    for (const auto& [from, to] : {std::pair(s.a, s.b), std::pair(s.b, s.c), std::pair(s.c, s.a)}) {
      add(1, from, to);
      add(-1, to, from);
    }
    return {std::abs(total) / size};
  }
  /// The equation's matrix is twice the derivative of the two-point flux by its second state.
  Miss speed(const Sample& s) const {
    const int n = static_cast<int>(s.a.size());
    ComplexMatrix matrix{Matrix(n, n), Matrix(n, n)};
    for (int c = 0; c < n; ++c) {
      const Values change = sum(whole_flux(s.a, moved(s.a, c, step), s.normal), -1,
                                whole_flux(s.a, moved(s.a, c, -step), s.normal));
      for (int row = 0; row < n; ++row) {
        if (!std::isfinite(change[row]))
          return {HUGE_VAL};
        matrix.real(row, c) = change[row] / step;
      }
    }
    double fastest = 1e-300;
    for (const Complex& value : eigenvalues(matrix))
      fastest = std::max(fastest, std::abs(value));
    return {1 - law_.wave_speed(s.a, s.normal) / fastest};
  }

private:
  /// By a change of one conserved variable.
  Values moved(const Values& w, std::size_t c, double change) const {
    Values u = law_.to_conserved(w);
    u[c] += change;
    return law_.to_primitive(u);
  }
  Values whole_flux(const Values& a, const Values& b, const Point& normal) const {
    return sum(law_.flux(a, b, normal), 1, law_.nonconservative_flux(a, b, normal));
  }

  const PointFunctions& law_;
};

/// Positive variables lie between 0.5 and 2, and the others between -0.5 and 0.5.
std::vector<Sample> random_samples(const EquationInfo& equation) {
  std::mt19937 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): the verdict must be repeatable
  const auto draw = [&] { return static_cast<double>(random() % 1000) / 1000 - 0.4995; };
  std::vector<Sample> samples(n_samples);
  for (Sample& sample : samples) {
    for (Values* state : {&sample.a, &sample.b, &sample.c}) {
      state->resize(equation.primitive.size());
      std::generate(state->begin(), state->end(), draw);
      for (const int c : equation.positive_primitives)
        (*state)[c] = std::pow(4, (*state)[c]);
    }
    for (int d = 0; d < equation.dimension; ++d) {
      sample.normal[d] = 4 * draw();
      sample.other_normal[d] = 4 * draw();
    }
  }
  return samples;
}

std::string describe(const Values& state) {
  std::ostringstream text;
  text.precision(4);
  for (std::size_t i = 0; i < state.size(); ++i)
    text << (i == 0 ? "(" : ", ") << state[i];
  return text.str() + ")";
}

} // namespace

std::string IdentityResult::failure() const {
  std::ostringstream text;
  text.precision(2);
  text << "the equation fails the identity that " << identity << ": the relative error is " << error
       << where;
  return text.str();
}

std::vector<IdentityResult> check_identities(const EquationInfo& equation) {
  const Identities identities(*equation.user_functions);
  const std::vector<Sample> samples = random_samples(equation);
  std::vector<IdentityResult> results;
  const auto check = [&](const char* identity, Miss (Identities::*test)(const Sample&) const,
                         double tolerance, const Words& names) {
    IdentityResult& result = results.emplace_back(IdentityResult{identity, tolerance, 0, ""});
    for (const Sample& sample : samples) {
      const Miss miss = (identities.*test)(sample);
      if (miss.error <= result.error || std::isnan(result.error))
        continue;
      result.error = miss.error;
      result.where = join({miss.entry < 0 ? "" : " in the entry of " + names[miss.entry],
                           " at the primitive state ", describe(sample.a)},
                          "");
    }
  };
  const Words &conserved = equation.conserved, &primitive = equation.primitive;
  check("to_primitive undoes to_conserved", &Identities::round_trip, exact, primitive);
  check("entropy_variables are the gradient of entropy", &Identities::gradient, differenced,
        conserved);
  check("primitive_of undoes entropy_variables", &Identities::inverse, exact, primitive);
  check("entropy is convex", &Identities::convexity, 0, {});
  check("flux is symmetric", &Identities::symmetry, exact, conserved);
  check("the fluxes are linear in the normal", &Identities::linearity, exact, conserved);
  check("nonconservative_flux is zero between equal states", &Identities::consistency, exact,
        conserved);
  check("the fluxes conserve entropy (Tadmor's condition)", &Identities::tadmor, exact, {});
  check("wave_speed is at least that of the fastest wave", &Identities::speed, 1e-3, {});
  return results;
}

} // namespace nsfr
