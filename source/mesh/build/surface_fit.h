#pragma once

#include <vector>

#include "nsfr/base/point.h"

namespace nsfr {

/// The unit normal of a smooth curve or surface at one of its points, from the `offsets` to others
/// (the nearest first) and a `guess`. Exact on circles and spheres; else its error is O(h³).
Point fit_normal(const Point& guess, const std::vector<Point>& offsets, int dimension);

} // namespace nsfr
