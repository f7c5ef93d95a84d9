// How much of a Newton update to take.
#pragma once

#include <functional>

#include "nsfr/discretization/ode_system.h"

namespace nsfr {

/// Tries the shares 1, ½, ¼, ... of `delta`, and leaves in `trial` the first that keeps u well
/// within the admissible states and for which `is_better(share)` holds. Returns it, or 0.
double search_line(OdeSystem& system, double time, const StateVector& u, const StateVector& delta,
                   StateVector& trial, const std::function<bool(double)>& is_better);

} // namespace nsfr
