// The fields of the solution files, from one cell's state.
#pragma once

#include "nsfr/discretization/cell_map.h"
#include "nsfr/discretization/problem.h"

namespace nsfr {

class OutputValues {
public:
  explicit OutputValues(const Problem& problem);

  /// Gradients are those of the cell's own polynomial, without its jumps to the neighbours.
  std::vector<double> of_cell(const CellMap& map, std::vector<double> state) const;

private:
  const Problem& problem_;
  LobattoTable table_;
  Matrix identity_;
  Matrix derivative_;
};

} // namespace nsfr
