// The formulas of a Source that uses the state, and their derivatives.
#pragma once

#include "discretization/cell_batches.h"
#include "discretization/formula_values.h"
#include "nsfr/base/formula_field.h"
#include "nsfr/discretization/problem.h"

namespace nsfr {

/// A group is a Simd of nodes, in the order of state_places(). Each call takes the conserved
/// variables `u` of up to `most_groups` groups from `first` on, as [group][variable], and allocates
/// nothing.
class StateFormulas {
public:
  static constexpr std::size_t most_groups = 32;

  StateFormulas(const Problem& problem, const Mesh& mesh, const CellBatches& cells);

  void evaluate(double time, std::size_t first, ConstView<Simd> u, View<Simd> source);
  /// By the conserved variables, as [group][formula][variable]. One that is not finite becomes 0.
  void differentiate(double time, std::size_t first, ConstView<Simd> u, View<Simd> jacobians);

  const std::optional<FormulaFault>& fault() const { return fault_; }

private:
  StateFormulas(const Problem& problem, const std::vector<Point>& places);

  std::optional<FormulaField::Fault> run(FormulaField& field, double time, std::size_t first,
                                         ConstView<Simd> u, View<Simd> values);
  bool are_admissible(ConstView<Simd> primitives) const;
  /// Sets slopes_ to the derivatives of the primitive variables by conserved variable `c`.
  void take_slopes(ConstView<Simd> u, std::size_t c);

  const Problem& problem_;
  std::size_t n_;
  FormulaField values_, derivatives_;
  AlignedVector<Simd> primitives_, moved_, slopes_, by_primitives_;
  std::optional<FormulaFault> fault_;
};

} // namespace nsfr
