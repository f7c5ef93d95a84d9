// The levels that Region and Boundaries ask for.
#pragma once

#include "nsfr/adaptivity/adaptivity_settings.h"
#include "nsfr/mesh/forest/mesh.h"

namespace nsfr {

/// It does not communicate, and throws an input error where Region has no value.
class LeastLevels {
public:
  /// Region must hold at each of `times`.
  LeastLevels(const AdaptivitySettings& settings, const Mesh& mesh, std::vector<double> times);

  /// For one of Mesh::cells(). It is the cell's own level if its parent would have to be halved.
  int of(int cell) const;
  /// A lower bound, but for a Region full of holes, of how many cells that one must become.
  double n_descendants(int cell) const;

  static Point centre(const Mesh& mesh, CellId cell);
  /// From the value of Region.
  static int level_of(double value, int deepest);

private:
  int in_region(CellId cell) const;
  int at_boundaries(const Cell& cell) const;

  const AdaptivitySettings& settings_;
  const Mesh& mesh_;
  CellTree tree_;
  std::vector<double> times_;
};

} // namespace nsfr
