// The places of a cell's Lobatto nodes, such that cells of different levels leave no gaps.
#pragma once

#include <bitset>
#include <optional>

#include "nsfr/mesh/build/mesh_settings.h"
#include "nsfr/operators/matrix.h"

namespace nsfr {

/// The faces and edges that a cell shares with a coarser cell. A part of a cell is numbered in base
/// 3, x first, with the digits 0 for the lower end, 1 for the inside and 2 for the upper end.
using Ties = std::bitset<27>;

/// The smallest part that holds two corners, which are counted with x fastest.
int part_between(int dimension, int corner, int other_corner);

/// Use it from one thread at a time.
class CellShapes {
public:
  CellShapes(const MeshSettings& settings, int degree);

  /// Whether a cell's shape depends on its ties.
  bool needs_ties() const { return !is_exact_ && !settings_.keeps_root_shapes; }
  /// x fastest.
  std::vector<Point> of(CellId cell, const Ties& ties = {}) const;

private:
  /// The part of a polynomial shape that one of its subcells takes.
  std::vector<Point> cut(const std::vector<Point>& shape, const Subcell& part) const;
  /// Moves the tied nodes to their places in `coarser`, and lets the others follow.
  void tie(const Ties& ties, const std::vector<Point>& coarser, std::vector<Point>& shape) const;
  /// The transfinite interpolation of `moves` from the rim of the part that holds a node.
  Point move_from_rim(const std::vector<Point>& moves, int node) const;
  int position(int node, int direction) const;
  /// One bit for each direction in which a node is not at an end.
  unsigned inner_directions(int node) const;

  const MeshSettings& settings_;
  CellTree tree_;
  std::vector<double> nodes_;
  bool is_exact_; ///< the true geometry is a polynomial of our degree
  // Cells come along the curve, so most have the root of the one before.
  mutable std::optional<CellId> last_root_;
  mutable std::vector<Point> last_root_shape_;
};

} // namespace nsfr
