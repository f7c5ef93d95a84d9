// Second-order finite volumes on subcells as wide as the quadrature weights.
//
// The outer subcells take the cell's own interface fluxes, so any blend with the high-order
// scheme is conservative (Hennemann et al., J. Comput. Phys. 426, 2021). Between subcells, the
// Lax-Friedrichs flux of the nodal states moves towards that of reconstructed states for as long
// as it makes no entropy.
#pragma once

#include "nsfr/kernels/core/kernel_context.h"

namespace nsfr {

template <typename Number>
class SubcellScheme {
public:
  explicit SubcellScheme(const KernelContext<Number>& context);

  /// One direction's part of the reference rate. Direction 0 comes first and sets `rate`, and the
  /// others add.
  void difference(int batch, int direction, ConstView<Number> states, ConstView<Number> face_fluxes,
                  View<Number> rate);

private:
  void compute_inner_fluxes(int batch, int direction, ConstView<Number> states);
  void take_normals(int batch, int direction);
  /// Moves `left_` and `right_` from the nodes to the faces between them, along limited slopes.
  void reconstruct(int direction, ConstView<Number> states);
  /// How far the flux through `face`, between the nodes `left` and `right`, may go from first
  /// order (0) to second (1).
  Number second_order_share(int face, int left, int right) const;

  const KernelContext<Number>& context_;
  int n_positive_;
  /// Along a line, for each face between subcells: the inverse distance between its two nodes,
  /// and its own distance from each.
  struct Gap {
    double inverse_width, from_left, from_right;
  };
  std::vector<Gap> gaps_;
  Number most_share_ = Number(0.); ///< of second order, in each cell
  /// At the nodes.
  AlignedVector<Number> entropy_variables_, quantities_;
  /// At the faces between subcells.
  AlignedVector<Number> normals_, left_, right_, left_quantities_, right_quantities_,
      potential_jumps_, fluxes_, second_order_fluxes_;
};

} // namespace nsfr
