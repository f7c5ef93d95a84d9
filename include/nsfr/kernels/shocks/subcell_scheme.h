// Blends finite volumes of second order into the lines that hold a jump.
//
// Along a line, the high-order scheme is itself a finite-volume scheme on subcells as wide as the
// quadrature weights: its flux between two subcells is the sum of all rates before them. So the
// two schemes' fluxes can be blended, and any blend conserves (Rueda-Ramírez, Pazner and Gassner,
// Comput. Fluids 247, 2022). The fluxes through the cell's own faces stay as they are.
#pragma once

#include "nsfr/kernels/core/kernel_context.h"

namespace nsfr {

template <typename Number>
class SubcellScheme {
public:
  explicit SubcellScheme(const KernelContext<Number>& context);

  /// Turns to a troubled batch, with its states at the quadrature nodes.
  void turn_to(int batch, ConstView<Number> states);
  /// Turns to a direction, and returns whether any of its lines blends.
  bool prepare(int direction);
  /// `high_order` is one direction's part of the reference rate. Its blend is added to `rate`, or
  /// sets that in direction 0.
  void blend(int direction, ConstView<Number> face_fluxes, ConstView<Number> high_order,
             View<Number> rate);

private:
  /// Sets the steps from the nodes to the faces between them, along limited slopes.
  void reconstruct(int direction);
  void take_subcell_fluxes(int direction);
  /// Turns one line's fluxes_ into what the blend adds to the high-order fluxes.
  void take_corrections(int direction, int line, ConstView<Number> face_fluxes,
                        ConstView<Number> high_order);
  /// Adds to them as much diffusion as is needed, so that together they make no entropy.
  void cancel_entropy(int direction, int line);

  /// The faces between subcells are numbered as a grid that is one shorter in their direction.
  struct LinePlace {
    int node, face; ///< the first of each
    int stride;
  };
  LinePlace place_of(int direction, int line) const;

  const KernelContext<Number>& context_;
  int n_variables_;
  /// Along a line, for each face between subcells: the inverse distance between its two nodes,
  /// and its own distance from each.
  struct Gap {
    double inverse_width, from_left, from_right;
  };
  std::vector<Gap> gaps_;
  std::array<std::vector<int>, 3> left_nodes_; ///< of those faces, for each direction

  int batch_ = 0;
  ConstView<Number> states_;
  std::array<Number, 3> strong_shares_ = {};
  Number strong_share_ = Number(0.); ///< in the present direction
  AlignedVector<Number> entropy_variables_;
  AlignedVector<Number> normals_, left_steps_, right_steps_, fluxes_; ///< at those faces
};

} // namespace nsfr
