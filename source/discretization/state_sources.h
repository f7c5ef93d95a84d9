// The sources that depend on the state: such formulas of Source, and the sponge.
//
// They act node by node at the state's own nodes, so their Jacobian has a small block for each.
#pragma once

#include "discretization/sponge.h"
#include "discretization/state_formulas.h"
#include "nsfr/discretization/state_vector.h"
#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

/// Vectors have the layout of the state. Only the constructor and linearize() allocate.
class StateSources {
public:
  StateSources(const Problem& problem, const Mesh& mesh, const CellBatches& cells, Kernel& kernel);

  bool empty() const { return !formulas_ && !sponge_; }

  /// These sources plus `other`, which may be empty. Just `other` if there are none.
  ConstView<double> at(double time, const StateVector& u, ConstView<double> other);
  /// An estimate of the largest size of the Jacobian's eigenvalues on this rank.
  double stiffness(double time, const StateVector& u);

  void linearize(double time, const StateVector& u);
  /// Multiplies by that Jacobian, in place.
  void multiply(View<double> vector);

  /// The earliest so far, with the sponge's formulas evaluated at `time`.
  std::optional<FormulaFault> fault(double time);
  const FormulaFault* sponge_fault() const {
    return sponge_ && sponge_->fault() ? &*sponge_->fault() : nullptr;
  }

private:
  /// Calls `work(first group, those groups of the vector)` for a few groups at a time.
  template <typename Work>
  void for_each_block(ConstView<double> vector, const Work& work);
  void store_block(std::size_t first, ConstView<Simd> block, View<double> vector) const;
  void differentiate(double time, std::size_t first, ConstView<Simd> u, View<Simd> jacobians);
  void filter(View<double> values) const;

  const Problem& problem_;
  Kernel& kernel_;
  std::size_t n_;
  std::optional<StateFormulas> formulas_;
  std::optional<Sponge> sponge_;
  AlignedVector<double> values_;
  AlignedVector<Simd> padded_, block_, block_jacobians_;
  AlignedVector<Simd> jacobians_; ///< as [group][row][column]
};

} // namespace nsfr
