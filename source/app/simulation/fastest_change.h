// Gives a place to a failure that has none of its own.
#pragma once

#include <string>

#include "nsfr/discretization/discretization.h"

namespace nsfr {

/// Collective. "density changes fastest at (0.5, 0.25)", of the first conserved variable. If that
/// must be positive, its change counts relative to its value.
std::string describe_fastest_change(Discretization& discretization, double time,
                                    const StateVector& u);

} // namespace nsfr
