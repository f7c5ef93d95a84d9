// Relaxation (Ketcheson; Ranocha et al.) scales a step d from u by the γ near 1 for which
//   entropy(u + γ d) - entropy(u) = γ change,
// where `change` is what the scheme in space gives over the step. The new state belongs to the
// time t + γ dt, which keeps the integrator's order.
#pragma once

#include <optional>

#include "nsfr/discretization/ode_system.h"

namespace nsfr {

/// On entry u is the end of the plain step from `start`. Sets u to the relaxed state and returns
/// γ, or nothing if the step is too long to have one. `direction` is overwritten.
///
/// With a large c, merely rounding the state changes its energy. `debt` is the energy lost so in
/// earlier steps, which this one makes up, so that these errors do not add up over a run.
std::optional<double> relax(OdeSystem& system, const StateVector& start, double change,
                            StateVector& u, StateVector& direction, double& debt);

} // namespace nsfr
