// The curves that a wall's straight edges stand for.
#pragma once

#include <algorithm>

#include "mesh/build/faceted_surface.h"

namespace nsfr {

/// Its nodes, the lower first.
using Edge = std::array<int, 2>;

inline Edge edge_between(int a, int b) {
  return {std::min(a, b), std::max(a, b)};
}

/// A cubic curve's offset from its chord: s (1 - s) ((1 - s) start + s end), for s from 0 to 1.
struct Bow {
  Point start{};
  Point end{};

  Point at(double s) const { return s * (1 - s) * ((1 - s) * start + s * end); }
  Point slope(double s) const { return (1 - s) * (1 - 3 * s) * start + s * (2 - 3 * s) * end; }
  /// A bound on the offset.
  double height() const { return std::max(norm(start), norm(end)) / 4; }
  Bow times(double factor) const { return {factor * start, factor * end}; }
  /// That of the piece from s = `from` to s = `to`.
  Bow piece(double from, double to) const {
    const Point rise = at(to) - at(from);
    return {(to - from) * slope(from) - rise, rise - (to - from) * slope(to)};
  }
};

/// For every edge of the facets that `is_wall` marks. Curves that meet where the surface is smooth
/// have one tangent plane there.
std::map<Edge, Bow> bow_wall_edges(const MeshFile& file, const FacetedSurface& surface,
                                   const std::vector<bool>& is_wall, double sharp_degrees);

} // namespace nsfr
