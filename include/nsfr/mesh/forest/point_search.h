// Finds the cells that hold given points.
#pragma once

#include <limits>
#include <vector>

#include "nsfr/mesh/forest/mesh.h"

namespace nsfr {

/// A point on a curved wall may miss the polynomial that stands for the wall by a little.
constexpr double largest_overshoot = 0.01;

struct CellPlace {
  /// Clear of the cell's faces, so that no other cell holds the point.
  bool is_well_inside() const;

  int cell = -1;     ///< an index into Mesh::cells(), or -1 if none is near
  Point reference{}; ///< in [-1, 1]
  /// How far beyond [-1, 1] the point really lies; 0 if it is inside, up to rounding.
  double overshoot = std::numeric_limits<double>::infinity();
};

/// For each point, the cell of this rank with the least overshoot, and then the lowest id.
std::vector<CellPlace> find_points(const Mesh& mesh, const std::vector<Point>& points);

} // namespace nsfr
