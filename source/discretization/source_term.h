// The formulas of Source, projected to the state's nodes.
#pragma once

#include "discretization/cell_batches.h"
#include "nsfr/discretization/problem.h"
#include "nsfr/kernels/core/sweeps.h"
#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

class SourceTerm {
public:
  SourceTerm(const Problem& problem, const Mesh& mesh, const CellBatches& cells, Kernel& kernel);

  /// In the layout of the state; null if there is no source. Allocates nothing.
  const double* at(double time);

private:
  void evaluate_cell(int position, double time);

  const FieldSettings& fields_;
  const CellBatches& cells_;
  Kernel& kernel_;
  std::optional<double> time_;
  std::vector<Point> places_; ///< [position][quadrature node]
  AlignedVector<double> values_;
  std::vector<double> samples_, cell_values_;
  TensorSweeper<double> sweeper_;
};

} // namespace nsfr
