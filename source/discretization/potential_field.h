// The potential on a rank's cells, and its steps at their faces.
#pragma once

#include "discretization/cell_batches.h"
#include "nsfr/discretization/problem.h"
#include "nsfr/kernels/core/potential.h"

namespace nsfr {

/// Empty if the problem has no potential. The constructor does not communicate.
class PotentialField {
public:
  PotentialField(const Problem& problem, const Mesh& mesh, const CellBatches& cells);

  /// Collective. Completes the values with the steps between cells, and with the hanging faces.
  void find_steps(const Communicator& communicator);

  bool empty() const { return !is_given_; }
  const PotentialValues& values() const { return values_; }

private:
  View<double> levels_of(std::size_t face_number);
  /// Sets the rises of one face node from the potential of its two sides and their common level.
  void set_rises(int position, int face, int node, double inside, double outside, double level);
  void take_face_levels(int position, const std::vector<double>& at_quadrature);
  void take_mortar_levels();
  void lift_to_boundary_data(const Problem& problem, const Mesh& mesh);

  const CellBatches& cells_;
  const CellOperators& operators_;
  bool is_given_;
  bool may_have_steps_;
  PotentialValues values_;
  std::vector<double> face_levels_; ///< by face number, until find_steps()
};

} // namespace nsfr
