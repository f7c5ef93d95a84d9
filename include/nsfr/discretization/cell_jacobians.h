// The J that the scheme gives each node of a cell.
#pragma once

#include "nsfr/kernels/core/cell_operators.h"
#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {

struct NodeJacobians {
  std::vector<double> at_state, at_quadrature;
};

class CellJacobians {
public:
  CellJacobians(const MeshSettings& mesh, const CellOperators& operators);

  NodeJacobians of_affine(const CellMap& map) const;
  NodeJacobians of_curved(const CellMap& map) const;

private:
  const CellOperators& operators_;
  LobattoTable table_;
  /// In 3D the scheme's quadrature misses a curved cell's volume. Where cells are halved during a
  /// run, J is scaled to give the exact one, so that the children's volumes add up to the parent's.
  std::vector<double> exact_weights_;
  std::optional<LobattoTable> exact_table_;
};

} // namespace nsfr
