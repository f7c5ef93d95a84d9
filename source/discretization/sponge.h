// A sponge: the source σ (target - u), with the formulas of Sponge rate and Sponge state.
#pragma once

#include "discretization/cell_batches.h"
#include "discretization/formula_values.h"
#include "nsfr/base/formula_field.h"
#include "nsfr/discretization/problem.h"

namespace nsfr {

/// A group is a Simd of nodes, in the order of state_places().
class Sponge {
public:
  Sponge(const Problem& problem, const Mesh& mesh, const CellBatches& cells);

  /// Allocates nothing.
  void set_time(double time);
  /// σ of each group.
  ConstView<Simd> rates() const { return view(rates_).as<Simd>(); }
  /// For the groups from `first` on, as [group][variable].
  void add_source(std::size_t first, ConstView<Simd> u, View<Simd> source) const;

  const std::optional<FormulaFault>& fault() const { return fault_; }

private:
  void take_rises(const Mesh& mesh, const CellBatches& cells);
  /// Turns the primitive variables at one place into the target.
  void finish_target(std::size_t place, double time);
  void note(const ValueRules& rules, const double* values, std::size_t place, double time,
            const Formulas& formulas);

  const Problem& problem_;
  int n_variables_;
  FormulaField rate_field_, state_field_;
  ValueRules rate_rules_, state_rules_;
  AlignedVector<double> rates_, targets_;
  std::vector<double> rises_; ///< from the true potential to the scheme's; or empty
  std::vector<double> state_; ///< at one place
  std::optional<double> time_;
  std::optional<FormulaFault> fault_;
};

} // namespace nsfr
