// One cell's state from the formulas of Initial.
#pragma once

#include "discretization/formula_values.h"
#include "nsfr/discretization/problem.h"
#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {

class InitialValues {
public:
  InitialValues(const Problem& problem, const Mesh& mesh);

  /// At the state's nodes. Throws an input error for a value that is not admissible.
  std::vector<double> of_cell(int cell) const;

private:
  std::vector<double> primitive_at(const std::vector<Point>& places) const;
  std::vector<double> to_conserved(const std::vector<Point>& places,
                                   std::vector<double> values) const;
  std::vector<double> project(const CellMap& map) const;

  const Problem& problem_;
  const Mesh& mesh_;
  int n_variables_;
  ValueRules rules_;
  QuadratureRule samples_; ///< where the formulas are evaluated
  LobattoTable table_;
  Matrix projection_; ///< from the samples to the Gauss nodes
  Matrix to_state_;   ///< from the Lobatto nodes, or from the Gauss nodes after projecting
};

/// Collective: the largest |Initial| of a scalar law that captures shocks, else 0.
double sensor_scale(const Problem& problem, const Mesh& mesh);

} // namespace nsfr
