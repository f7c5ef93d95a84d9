// What all conservation laws share. doc/contributing.md lists what a law must provide.
//
// A normal is never of unit length: it carries the area, and so does a flux along it.
#pragma once

#include "nsfr/base/vec.h"
#include "nsfr/equations/boundary_condition.h"
#include "nsfr/equations/equation_info.h"

namespace nsfr {

/// The base of a law, with the defaults of its optional parts.
template <int dim, int variables>
struct Law {
  static constexpr int dimension = dim;
  static constexpr int n_variables = variables;
  static constexpr int n_positive = 0;
  static constexpr int n_diagnostics = 0;
  /// The last so many variables have viscous fluxes.
  static constexpr int n_viscous = 0;
  /// Has the members of NavierStokes that deal with eddies.
  static constexpr bool has_subgrid_models = false;
  static constexpr bool is_scalar = false;
  /// Has a nonconservative_flux() that acts without a potential.
  static constexpr bool has_nonconservative_flux = false;
  /// If it takes one, it has a nonconservative_flux(), lifted() and lift_flux().
  static constexpr PotentialKind potential = PotentialKind::none;
  static constexpr bool takes_body_force = false;
  static constexpr bool has_single_precision = false;
  /// Has velocity_and_sound(), with which shock capturing tells compression from shear.
  static constexpr bool has_sound = false;
  /// Has a subcell_flux() that is sharper than Lax-Friedrichs.
  static constexpr bool has_subcell_flux = false;
  /// Has a turbulence_source() for its last variable, which needs gradients and the nearest wall.
  static constexpr bool has_turbulence_source = false;
};

template <typename Equation, typename T>
using State = Vec<T, Equation::n_variables>;

/// The mean of the two fluxes, less the jump times half the faster wave's speed.
template <typename Equation, typename T>
State<Equation, T> lax_friedrichs_flux(const Equation& law, const State<Equation, T>& inside,
                                       const State<Equation, T>& outside,
                                       const Vec<T, Equation::dimension>& normal) {
  const T speed = max(law.wave_speed(inside, normal), law.wave_speed(outside, normal));
  return 0.5 * (law.flux(inside, normal) + law.flux(outside, normal) - speed * (outside - inside));
}

/// The share, at most 1, of the step from `start` by `step` that leaves each positive quantity at
/// least `floor` times its value at the start.
template <typename Equation, typename T>
T admissible_share(const Equation& law, const State<Equation, T>& start,
                   const State<Equation, T>& step, double floor) {
  T share(1.);
  if constexpr (Equation::n_positive > 0) {
    const auto at_start = law.positive_quantities(start);
    // Each quantity is concave where those before it are positive, so a linear estimate is safe.
    for (int k = 0; k < Equation::n_positive; ++k) {
      const T at_end = law.positive_quantities(start + share * step)[k];
      if (const auto is_low = at_end < floor * at_start[k]; any(is_low))
        share *= select(is_low, T((1 - floor) * at_start[k] / (at_start[k] - at_end)), T(1.));
    }
  }
  return share;
}

/// Moves `flux` towards the Lax-Friedrichs flux: by the share `caution`, and further if it would
/// not keep a first-order step positive.
///
/// With the speed λ, such a step moves each side towards the mean state of the waves between them.
/// Any other flux moves them towards that mean ∓ (flux - Lax-Friedrichs) / λ, which must therefore
/// be admissible too (Kuzmin's monolithic convex limiting).
template <typename Equation, typename T>
State<Equation, T> cautious_flux(const Equation& law, const State<Equation, T>& inside,
                                 const State<Equation, T>& outside,
                                 const Vec<T, Equation::dimension>& normal,
                                 const State<Equation, T>& flux, const T& caution) {
  constexpr double floor = 1e-2;
  const T slowness = 1. / max(law.wave_speed(inside, normal), law.wave_speed(outside, normal));
  const State<Equation, T> mean =
      0.5 * (inside + outside - slowness * (law.flux(outside, normal) - law.flux(inside, normal)));
  const State<Equation, T> excess = flux - lax_friedrichs_flux(law, inside, outside, normal);
  const T share = min(T(1. - caution), min(admissible_share(law, mean, slowness * excess, floor),
                                           admissible_share(law, mean, -slowness * excess, floor)));
  return flux - (1. - share) * excess;
}

template <typename Equation, typename T>
State<Equation, T> central_flux(const Equation& law, const State<Equation, T>& inside,
                                const State<Equation, T>& outside,
                                const Vec<T, Equation::dimension>& normal) {
  return 0.5 * (law.flux(inside, normal) + law.flux(outside, normal));
}

} // namespace nsfr
