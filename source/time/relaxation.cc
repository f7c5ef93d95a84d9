#include "time/relaxation.h"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <limits>

#include "time/vector_operations.h"

namespace nsfr {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
/// The largest |γ - 1|. Below 1/2, so that a step that aims short of a stop cannot pass it.
constexpr double max_shift = 0.45;
/// The most that rounding errors may add to γ.
constexpr double max_repayment = 1e-6;

/// The entropy along a step: η(u + γ d) - η(u) ≈ γ slope + γ² curvature.
struct EntropyProfile {
  double start = 0;  ///< η(u)
  double change = 0; ///< at γ = 1
  double curvature = 0;
  double rounding = 0; ///< of one value of η

  /// Near a steady state the curvature drowns in rounding, and γ with it. The plain step's own
  /// error in the entropy is then far smaller still.
  bool is_flat() const { return std::abs(curvature) <= 1e4 * rounding; }
};

// From products with d, since a difference of two energies would lose the digits that matter.
EntropyProfile quadratic_profile(OdeSystem& system, const StateVector& start,
                                 const StateVector& direction) {
  const double energy = system.entropy(start);
  const double curvature = system.entropy_slope(direction, direction) / 2;
  return {energy, system.entropy_slope(start, direction) + curvature, curvature, epsilon * energy};
}

EntropyProfile general_profile(OdeSystem& system, const StateVector& start,
                               const StateVector& direction, const StateVector& end) {
  const double entropy = system.entropy(start);
  const double change = system.entropy(end) - entropy;
  // The entropy may happen to be zero. The entropy potential (for a gas, the mass) never is.
  const double potential = system.entropy_slope(start, start) - entropy;
  return {entropy, change, change - system.entropy_slope(start, direction),
          epsilon * (std::abs(entropy) + std::abs(potential))};
}

/// The root of `excess`, which rises almost linearly with γ. `shift` estimates γ - 1.
template <typename Function>
std::optional<double> find_root(const Function& excess, double at_one, double shift,
                                double accuracy) {
  if (at_one == 0)
    return 1.;
  double width = std::max(1.5 * std::abs(shift), accuracy);
  for (bool widest = false; !widest; width *= 4) {
    widest = !(width < max_shift);
    const double other = 1 - std::copysign(widest ? max_shift : width, at_one);
    const double at_other = excess(other);
    if (!std::isfinite(at_other))
      break;
    if (at_other != 0 && (at_other > 0) == (at_one > 0))
      continue;
    boost::uintmax_t max_evaluations = 30;
    const auto [lower, upper] = boost::math::tools::toms748_solve(
        excess, std::min(other, 1.), std::max(other, 1.), std::min(at_other, at_one),
        std::max(at_other, at_one), [=](double a, double b) { return b - a <= accuracy; },
        max_evaluations);
    return (lower + upper) / 2;
  }
  return std::nullopt;
}

} // namespace

std::optional<double> relax(OdeSystem& system, const StateVector& start, double change,
                            StateVector& u, StateVector& direction, double& debt) {
  const bool quadratic = system.traits().quadratic_entropy;
  set_sum(direction, u, -1, start);
  const EntropyProfile profile = quadratic ? quadratic_profile(system, start, direction)
                                           : general_profile(system, start, direction, u);
  if (!std::isfinite(profile.change) || !std::isfinite(change))
    return std::nullopt;
  if (profile.is_flat())
    return 1.;

  const double shift = (change - profile.change) / profile.curvature;
  std::optional<double> gamma;
  if (!quadratic) {
    const auto excess = [&](double factor) {
      set_sum(u, start, factor, direction);
      return (system.entropy(u) - profile.start) / factor - change;
    };
    gamma = find_root(excess, profile.change - change, shift,
                      std::max(profile.rounding / profile.curvature, 4 * epsilon));
  } else if (std::abs(shift) <= max_shift) {
    gamma = 1 + shift + std::clamp(debt / profile.curvature, -max_repayment, max_repayment);
    set_sum(u, start, *gamma, direction);
    debt += *gamma * change - (system.entropy(u) - profile.start);
    return gamma;
  }

  // A step that mostly damps stiff modes has no γ near 1, but needs none if it loses entropy. Nor
  // has one in which a source turns round; and with sources there is no bound to keep.
  const bool dissipates = change <= profile.change && profile.change <= 0;
  if (!gamma && (dissipates || system.traits().forced))
    gamma = 1;
  if (gamma)
    set_sum(u, start, *gamma, direction);
  return gamma;
}

} // namespace nsfr
