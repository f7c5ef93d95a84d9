// The formulas of a Source of place and time, projected to the state's nodes.
#pragma once

#include "discretization/cell_batches.h"
#include "discretization/formula_values.h"
#include "nsfr/base/formula_field.h"
#include "nsfr/discretization/problem.h"
#include "nsfr/kernels/core/sweeps.h"
#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

class SourceTerm {
public:
  SourceTerm(const Problem& problem, const Mesh& mesh, const CellBatches& cells, Kernel& kernel);

  /// In the layout of the state; empty if there is no source. Allocates nothing.
  ConstView<double> at(double time);

  const std::optional<FormulaFault>& fault() const { return fault_; }

private:
  void evaluate(double time);
  void project(const Batch& batch, View<double> values);
  void note(const std::optional<FormulaField::Fault>& fault);

  const Problem& problem_;
  const BatchedMesh& batched_;
  Kernel& kernel_;
  Formulas formulas_;
  FormulaField field_; ///< at [batch][quadrature node][lane]
  std::optional<double> time_;
  AlignedVector<double> values_;
  std::optional<FormulaFault> fault_;
  AlignedVector<double> samples_; ///< of one batch, if it is overintegrated
  TensorSweeper<double> sweeper_;
};

} // namespace nsfr
