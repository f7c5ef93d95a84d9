// Terms that are not a divergence, applied to arrays of nodes (doc/method.md).
//
// Between two nodes a and b, each adds a term of its own to their common flux. Where the potential
// has a step at a face, both sides are first lifted to one level, and the flux is taken there.
#pragma once

#include "nsfr/kernels/core/physics.h"

namespace nsfr {

/// What the lines of one direction need besides their LineWork.
template <typename Number>
struct LineStates {
  ConstView<Number> at_nodes;
  ConstView<Number> at_faces;  ///< as [side][face node]; unused on Lobatto nodes
  ConstView<Number> potential; ///< at the nodes, or empty
};

template <typename Number>
class NonconservativePhysics {
public:
  virtual ~NonconservativePhysics() = default;

  /// If so, the terms vanish between nodes of the same potential.
  virtual bool needs_potential() const = 0;

  /// Adds to the rate the terms of the pairs within each line, and of those with its face nodes.
  virtual void add_along_lines(const LineWork<Number>& work,
                               const LineStates<Number>& states) const = 0;

  /// What each side of `pairs` adds to their two-point flux. The outside's potential is higher by
  /// `rises`, which may be empty.
  virtual void pair_terms(const FaceStates<Number>& pairs, ConstView<Number> rises,
                          View<Number> of_inside, View<Number> of_outside) const = 0;

  /// lifted[i] is state `nodes[i]` of `u`, or state i if there are no `nodes`, raised by
  /// `rises[i]`.
  virtual void lift(ConstView<Number> u, ConstView<int> nodes, ConstView<Number> rises,
                    View<Number> lifted) const = 0;

  /// Turns the common `flux` into the inside's, and sets the outside's, both along the same normal.
  /// `rises` are [inside, outside][node], or empty. `meets_state` is 0 in lanes whose outside is no
  /// state, and 1 in the others.
  virtual void split_flux(const FaceStates<Number>& face, ConstView<Number> rises,
                          const Number& meets_state, View<Number> flux,
                          View<Number> outside_flux) const = 0;
};

} // namespace nsfr
