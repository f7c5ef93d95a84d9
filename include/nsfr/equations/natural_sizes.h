// What the variables of a user's own equation are small or large against.
//
// Some may be zero throughout, or mere noise, and nothing says which. But the curvature of the
// entropy weighs a change of any variable in one and the same unit.
#pragma once

#include "nsfr/equations/point_functions.h"

namespace nsfr {

enum class Variables { conserved, primitive };

/// Raises each of `sizes` until, near `state`, it weighs as much as the weightiest.
void level_sizes(const PointFunctions& law, Variables kind, const std::vector<double>& state,
                 std::vector<double>& sizes);

} // namespace nsfr
