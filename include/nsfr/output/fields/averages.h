// Time averages of the primitive variables, and the Reynolds stresses.
#pragma once

#include <optional>
#include <vector>

#include "nsfr/discretization/nodal_space.h"
#include "nsfr/mesh/forest/cell_records.h"
#include "nsfr/output/fields/vtu.h"

namespace nsfr {

/// Integrates over every step by the trapezoidal rule, at the nodes that hold the state.
/// A law without momentum gets the variance of its variables in place of stresses.
class Averages {
public:
  Averages(const NodalSpace& space, double start);

  /// The numbers held for each node.
  static int storage_per_node(const EquationInfo& equation);

  /// `stop`, or the start if a step from `time` would pass it.
  double limit_stop(double time, double stop) const;
  /// Call with the first state and after each step.
  void add(double time, const StateVector& u);
  double start() const { return start_; }
  /// The time averaged over so far.
  double duration() const { return duration_; }

  CellFields::Group fields() const;
  /// The variables of each stress or variance among those fields.
  const std::vector<std::pair<int, int>>& pairs() const { return pairs_; }

  /// For checkpoints: the means and the integrals of the products of fluctuations.
  std::size_t moments_per_cell() const { return n_nodes_ * n_moments_; }
  const double* moments(int cell) const { return &moments_[cell * moments_per_cell()]; }
  /// Collective. Starts again on the mesh as it is now, from the moments in each cell's record,
  /// which begin at entry `first`. Next, add() must be given the state that they belong to.
  void restore(const CellRecords& records, std::size_t first, double duration);

private:
  void accumulate(const double* sample, double weight, double total_weight, double* moments);

  const NodalSpace& space_;
  double start_;
  std::size_t n_nodes_;
  std::size_t n_variables_;
  std::vector<std::pair<int, int>> pairs_; ///< of the variables whose products are averaged
  std::size_t n_moments_;
  std::vector<double> moments_;
  std::vector<double> previous_; ///< the primitive variables at previous_time_
  std::optional<double> previous_time_;
  std::vector<double> deviations_; ///< scratch
  double duration_ = 0;
};

} // namespace nsfr
