// The boundary conditions' formulas at the face nodes.
#pragma once

#include "discretization/cell_batches.h"
#include "nsfr/discretization/problem.h"

namespace nsfr {

class BoundaryData {
public:
  /// Throws an input error for data that are not admissible at t = 0.
  BoundaryData(const Problem& problem, const Mesh& mesh, const CellBatches& cells);

  /// As [boundary slot][face node][variable]. Allocates nothing.
  const double* at(double time);
  /// Survey::wave_rate of the states that the boundaries prescribe.
  double wave_rate(double time);

  const Point& place(std::size_t slot, int node) const { return places_[slot * n_nodes_ + node]; }

private:
  void evaluate(double time, bool is_first);
  void evaluate_node(const BoundaryCondition& condition, const Point& place, double time,
                     bool checks, double* data) const;

  const Problem& problem_;
  const std::vector<BoundaryFace>& faces_;
  int n_nodes_;
  int n_variables_;
  bool depends_on_time_ = false;
  double time_ = 0;
  std::vector<Point> places_;
  /// For each face, aᵏ / 2 at the middle of its cell: the wave speed along it is a_k / h_k.
  std::vector<std::array<Point, 3>> inverse_widths_;
  std::vector<double> wave_rates_;
  double wave_rate_ = 0;
  AlignedVector<double> values_;
};

} // namespace nsfr
