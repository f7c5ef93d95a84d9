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
  static constexpr bool is_scalar = false;
  static constexpr bool takes_body_force = false;
  static constexpr bool has_single_precision = false;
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

template <typename Equation, typename T>
State<Equation, T> central_flux(const Equation& law, const State<Equation, T>& inside,
                                const State<Equation, T>& outside,
                                const Vec<T, Equation::dimension>& normal) {
  return 0.5 * (law.flux(inside, normal) + law.flux(outside, normal));
}

} // namespace nsfr
