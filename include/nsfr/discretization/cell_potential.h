// The potential of gravity, or the bed, in one cell.
//
// It is the polynomial through the formula's values at the Lobatto nodes. Like the cells' shape it
// is therefore continuous, unless the formula jumps at a face, or the face hangs.
#pragma once

#include "nsfr/discretization/problem.h"
#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {

/// For a problem that has one. `cell` is an index into Mesh::cells(). A value that is not finite
/// is an input error.
class CellPotential {
public:
  CellPotential(const Problem& problem, const Mesh& mesh);

  /// The formula itself, at places in the cell. On a jump it has the value of the cell's side.
  std::vector<double> exact(int cell, const std::vector<Point>& places) const;
  std::vector<double> at_lobatto(int cell) const;
  /// The polynomial at the tensor product of a table's nodes.
  std::vector<double> at(int cell, const LobattoTable& table) const;
  std::vector<double> at_state(int cell) const { return at(cell, state_table_); }

private:
  const Problem& problem_;
  const Mesh& mesh_;
  LobattoTable state_table_;
};

} // namespace nsfr
