// The fields of the solution files, from one cell's state.
#pragma once

#include "nsfr/discretization/nodal_space.h"
#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {

class OutputValues {
public:
  explicit OutputValues(const NodalSpace& space);

  /// The components of EquationInfo::output_fields as cell values.
  /// Gradients are those of the cell's own polynomial, without its jumps to the neighbours.
  std::vector<double> of_cell(const StateVector& u, int cell) const;

private:
  const NodalSpace& space_;
  const Problem& problem_;
  LobattoTable table_;
  Matrix identity_;
  Matrix derivative_;
};

} // namespace nsfr
