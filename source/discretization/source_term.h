// The formulas of Source, projected to the state's nodes.
#pragma once

#include "discretization/cell_batches.h"
#include "nsfr/base/formula_field.h"
#include "nsfr/discretization/problem.h"
#include "nsfr/kernels/core/sweeps.h"
#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

class SourceTerm {
public:
  SourceTerm(const Problem& problem, const Mesh& mesh, const CellBatches& cells, Kernel& kernel);

  /// In the layout of the state; null if there is no source. Allocates nothing.
  const double* at(double time);

  /// The first value on this rank that was not finite, in the calls of at() since forget_fault().
  std::optional<Complaint> fault() const;
  void forget_fault() { first_fault_.reset(); }

private:
  void evaluate(double time);
  void project(const Batch& batch, double* values);

  const Problem& problem_;
  const BatchedMesh& batched_;
  Kernel& kernel_;
  FormulaField field_; ///< at [batch][quadrature node][lane]
  std::optional<double> time_;
  AlignedVector<double> values_;
  std::optional<FormulaField::Fault> fault_in_values_, first_fault_;
  AlignedVector<double> samples_; ///< of one batch, if it is overintegrated
  TensorSweeper<double> sweeper_;
};

} // namespace nsfr
