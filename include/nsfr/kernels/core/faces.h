// The two faces of a batch in one direction: their normals, both sides' states, and fluxes.
#pragma once

#include "nsfr/kernels/core/kernel_context.h"

namespace nsfr {

/// Side 0 is the lower face and side 1 the upper. Arrays are [side][face node][component].
template <typename Number>
class FacePair {
public:
  explicit FacePair(const KernelContext<Number>& context);

  /// Turns to another pair. Nothing is loaded until it is asked for.
  void turn_to(const BatchInput<Number>& input, int direction);

  /// Only where faces are not nodes.
  ConstView<Number> inside();
  /// Outward.
  ConstView<Number> normals();
  /// The outside is the neighbour's trace, or a boundary's data. It means nothing in a lane that
  /// receives this face's flux.
  FaceStates<Number> side(int side);

  /// The outward numerical flux without its viscous part.
  void inviscid_flux(View<Number> flux);
  /// The same for one side, as if all its lanes had a boundary of this type.
  void boundary_flux(int type, int side, View<Number> flux);

  /// Fills `values` for both sides. `compute(side, values)` makes one side's, which the neighbour
  /// then takes over, times `sign`. All faces of all batches must come here in their order.
  /// If `theirs` is given, `compute` also fills that, and the neighbour gets it instead.
  template <typename Compute>
  void share(View<Number> values, int sign, const Compute& compute, ConstView<Number> theirs = {}) {
    for (int turn = 0; turn < 2; ++turn) {
      const int s = face_at_turn(turn);
      const FaceDuties& duties = context_.duties(input_.batch, face(s));
      const View<Number> of_side = values.block(s, values.size() / 2);
      if (duties.computes)
        compute(s, of_side);
      if (duties.receives)
        receive(s, duties.computes, of_side);
      if (duties.hands_over)
        hand_over(s, sign, theirs.empty() ? ConstView<Number>(of_side) : theirs);
    }
  }

  /// The neighbours' part of an array by face number, in our node order. A boundary lane reads its
  /// own.
  void load_neighbours(ConstView<Scalar<Number>> by_face, int side, View<Number> out);

  /// Replaces the boundary lanes of `out` by the values of `evaluate(type, values)`.
  template <typename Evaluate>
  void apply_boundaries(int side, View<Number> out, const Evaluate& evaluate) {
    if (!context_.mesh.batches[input_.batch].at_boundary)
      return;
    const ConstView<FaceSource> sources = context_.sources(input_.batch, face(side));
    const View<Number> values = view(scratch_).block(0, out.size());
    for (int l = 0; l < width; ++l) {
      const int type = sources[l].boundary;
      const auto has_type = [type](const FaceSource& source) { return source.boundary == type; };
      if (type < 0 || std::any_of(sources.begin(), sources.begin() + l, has_type))
        continue;
      evaluate(type, values);
      replace_lanes([&](int k) { return has_type(sources[k]); }, values, out);
    }
  }

private:
  static constexpr int width = width_of<Number>;

  int face(int side) const { return 2 * direction_ + side; }
  void load_inside(int side);
  void load_normals(int side);
  /// From the slots that the routes name.
  void load_incoming(int side, bool with_boundary_data, View<Number> out);
  /// A neighbour's values in the order of our nodes.
  ConstView<Scalar<Number>> oriented(ConstView<Scalar<Number>> values, int orientation, int l);
  void make_cautious(int side, const FaceStates<Number>& states, View<Number> flux) const;
  /// For a law with terms that are not a divergence. Also sets outside_flux_.
  void two_sided_flux(int side, View<Number> flux);
  void receive(int side, bool in_some_lanes_only, View<Number> values);
  void hand_over(int side, int sign, ConstView<Number> values);

  template <typename Test>
  static void replace_lanes(const Test& is_replaced, ConstView<Number> values, View<Number> out) {
    Number flags;
    for (int l = 0; l < width; ++l)
      lane(flags, l) = is_replaced(l) ? 1 : 0;
    // A dual number's derivative lanes are selected along with its values.
    const auto replaced = flags > Number(0.);
    for (std::size_t i = 0; i < out.size(); ++i)
      out[i] = select(replaced, values[i], out[i]);
  }

  const KernelContext<Number>& context_;
  BatchInput<Number> input_{};
  int direction_ = 0;
  int n_nodes_;
  int size_; ///< of one side's states
  struct Loaded {
    bool inside = false, outside = false, normals = false;
  };
  std::array<Loaded, 2> loaded_;
  AlignedVector<Number> inside_, outside_, normals_, scratch_;
  AlignedVector<Scalar<Number>> reordered_; ///< one face for each lane
  const NonconservativePhysics<Number>* nonconservative_ = context_.nonconservative();
  AlignedVector<Number> outside_flux_ = AlignedVector<Number>(nonconservative_ ? size_ : 0);
  AlignedVector<Number> lifted_ = AlignedVector<Number>(2 * outside_flux_.size());
};

} // namespace nsfr
