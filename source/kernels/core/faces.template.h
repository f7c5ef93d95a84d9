#pragma once

#include "nsfr/kernels/core/faces.h"

#include "nsfr/kernels/core/sweeps.h"
#include "nsfr/kernels/core/transpose.h"

namespace nsfr {

template <typename Number>
FacePair<Number>::FacePair(const KernelContext<Number>& context)
    : context_(context),
      n_nodes_(context.operators.quadrature.face_size()),
      size_(context.operators.face_size()),
      inside_(2 * size_),
      outside_(2 * size_),
      normals_(2 * n_nodes_ * context.operators.state.dimension),
      scratch_(size_),
      reordered_(width * size_) {}

template <typename Number>
void FacePair<Number>::turn_to(const BatchInput<Number>& input, int direction) {
  input_ = input;
  direction_ = direction;
  loaded_ = {};
}

template <typename Number>
void FacePair<Number>::load_inside(int side) {
  if (std::exchange(loaded_[side].inside, true))
    return;
  const ConstView<FaceRoute> routes = context_.routes(input_.batch, face(side));
  const auto lane_of = [&](int l) -> ConstView<Scalar<Number>> {
    return context_.slot(routes[l].trace);
  };
  load_lanes<Number>(make_lanes<Number>(lane_of), view(inside_).block(side, size_));
}

template <typename Number>
void FacePair<Number>::load_normals(int side) {
  if (std::exchange(loaded_[side].normals, true))
    return;
  const NodeGrid& grid = context_.operators.quadrature;
  const int dimension = grid.dimension;
  const BatchGeometry<Number> geometry = context_.geometry(input_.batch);
  const ConstView<Number> metric = geometry.metric(direction_);
  const View<Number> out = view(normals_).block(side, n_nodes_ * dimension);
  if (geometry.curved()) {
    take_side_values<Number>(context_.operators, grid.lines(direction_, dimension), side, metric,
                             out);
    for (std::size_t i = 0; side == 0 && i < out.size(); ++i)
      out[i] = -out[i];
    return;
  }
  for (int d = 0; d < dimension; ++d) {
    const Number component = side == 0 ? Number(-metric[d]) : metric[d];
    for (std::size_t i = d; i < out.size(); i += dimension)
      out[i] = component;
  }
}

template <typename Number>
ConstView<Scalar<Number>> FacePair<Number>::oriented(ConstView<Scalar<Number>> values,
                                                     int orientation, int l) {
  if (orientation == 0)
    return values;
  const ConstView<int> order = context_.mesh.face_node_orders[orientation];
  const View<Scalar<Number>> result = view(reordered_).block(l, size_);
  const int components = static_cast<int>(values.size()) / n_nodes_;
  for (int c = 0; c < components; ++c)
    for (int i = 0; i < n_nodes_; ++i)
      result[i * components + c] = values[order[i] * components + c];
  return result;
}

template <typename Number>
void FacePair<Number>::load_incoming(int side, bool with_boundary_data, View<Number> out) {
  const ConstView<FaceSource> sources = context_.sources(input_.batch, face(side));
  const ConstView<FaceRoute> routes = context_.routes(input_.batch, face(side));
  const auto lane_of = [&](int l) -> ConstView<Scalar<Number>> {
    if (sources[l].boundary < 0 || !with_boundary_data)
      return oriented(context_.slot(routes[l].incoming).block(0, out.size()),
                      sources[l].orientation, l);
    const ConstView<double> data = input_.boundary_data.block(sources[l].index, size_);
    const View<Scalar<Number>> in_our_precision = view(reordered_).block(l, size_);
    std::copy(data.begin(), data.end(), in_our_precision.begin());
    return in_our_precision;
  };
  load_lanes<Number>(make_lanes<Number>(lane_of), out);
}

template <typename Number>
void FacePair<Number>::load_neighbours(ConstView<Scalar<Number>> by_face, int side,
                                       View<Number> out) {
  const std::size_t own = context_.mesh.face_number(input_.batch, face(side));
  const auto lane_of = [&](int l) {
    const FaceSource& source = context_.mesh.sources[own + l];
    return oriented(by_face.block(source.boundary < 0 ? source.index : own + l, out.size()),
                    source.orientation, l);
  };
  load_lanes<Number>(make_lanes<Number>(lane_of), out);
}

template <typename Number>
void FacePair<Number>::receive(int side, bool in_some_lanes_only, View<Number> values) {
  if (!in_some_lanes_only) {
    load_incoming(side, false, values);
    return;
  }
  // Where a flux has as many components as a state, it has been loaded as the outside already.
  View<Number> received = view(outside_).block(side, size_);
  if (values.size() != received.size() || !loaded_[side].outside) {
    received = view(scratch_).block(0, values.size());
    load_incoming(side, false, received);
  }
  const ConstView<FaceRoute> routes = context_.routes(input_.batch, face(side));
  replace_lanes([&](int l) { return routes[l].receives; }, received, values);
}

template <typename Number>
void FacePair<Number>::hand_over(int side, int sign, ConstView<Number> values) {
  const ConstView<FaceRoute> routes = context_.routes(input_.batch, face(side));
  store_lanes<Number>(
      static_cast<int>(values.size()),
      [values, factor = Number(1. * sign)](int i) { return factor * values[i]; },
      make_lanes<Number>([&](int l) { return context_.slot(routes[l].outgoing); }));
}

template <typename Number>
ConstView<Number> FacePair<Number>::inside() {
  load_inside(0);
  load_inside(1);
  return inside_;
}

template <typename Number>
ConstView<Number> FacePair<Number>::normals() {
  load_normals(0);
  load_normals(1);
  return normals_;
}

template <typename Number>
FaceStates<Number> FacePair<Number>::side(int side) {
  const CellOperators& operators = context_.operators;
  const View<Number> outside = view(outside_).block(side, size_);
  if (!std::exchange(loaded_[side].outside, true))
    load_incoming(side, true, outside);
  FaceStates<Number> states{n_nodes_, view(inside_).block(side, size_), outside,
                            view(normals_).block(side, normals_.size() / 2)};
  // Where it can, this spares a copy.
  if (operators.faces_are_nodes()) {
    states.inside = input_.u;
    states.inside_nodes = view(operators.nearest_nodes).block(face(side), n_nodes_);
  } else {
    load_inside(side);
  }
  if (const BatchGeometry<Number> geometry = context_.geometry(input_.batch);
      side == 1 && !geometry.curved()) {
    states.normals = geometry.metric(direction_);
    states.normal_step = 0;
  } else {
    load_normals(side);
  }
  return states;
}

template <typename Number>
void FacePair<Number>::make_cautious(int side, const FaceStates<Number>& states,
                                     View<Number> flux) const {
  if (!context_.options.shock_capturing || context_.physics.uses_lax_friedrichs())
    return;
  Number caution = max(context_.signal(Signal::caution, input_.batch, -1),
                       context_.signal(Signal::caution, input_.batch, face(side)));
  // Where the outside is no state, it would look like a huge jump and cost the whole batch time.
  for (int l = 0; l < width; ++l)
    if (context_.routes(input_.batch, face(side))[l].receives ||
        context_.sources(input_.batch, face(side))[l].boundary > state_boundary)
      lane(caution, l) = -1;
  context_.physics.make_cautious(states, caution, flux);
}

template <typename Number>
void FacePair<Number>::boundary_flux(int type, int s, View<Number> flux) {
  const FaceStates<Number> states = side(s);
  context_.physics.boundary_flux(type, states, flux);
  if (type == state_boundary)
    make_cautious(s, states, flux);
}

template <typename Number>
void FacePair<Number>::two_sided_flux(int s, View<Number> flux) {
  const FaceStates<Number> states = side(s);
  const ConstView<Number> rises = context_.arrays.potential.rises(input_.batch, face(s));
  FaceStates<Number> level = states;
  if (!rises.empty()) {
    const View<Number> inside = view(lifted_).block(0, size_), outside = view(lifted_).from(size_);
    nonconservative_->lift(states.inside, states.inside_nodes, rises.block(0, n_nodes_), inside);
    nonconservative_->lift(states.outside, {}, rises.from(n_nodes_), outside);
    level = {n_nodes_, inside, outside, states.normals, {}, states.normal_step};
  }
  context_.physics.interface_flux(level, flux);
  make_cautious(s, level, flux);
  apply_boundaries(s, flux, [&](int type, View<Number> values) {
    context_.physics.boundary_flux(type, level, values);
    if (type == state_boundary)
      make_cautious(s, level, values);
  });
  Number meets_state(0.);
  for (int l = 0; l < width; ++l)
    lane(meets_state, l) = context_.sources(input_.batch, face(s))[l].boundary <= state_boundary;
  nonconservative_->split_flux(states, rises, meets_state, flux, outside_flux_);
}

template <typename Number>
void FacePair<Number>::inviscid_flux(View<Number> flux) {
  if (nonconservative_)
    return share(
        flux, -1, [&](int s, View<Number> of_side) { two_sided_flux(s, of_side); }, outside_flux_);
  const Physics<Number>& physics = context_.physics;
  share(flux, -1, [&](int s, View<Number> of_side) {
    const FaceStates<Number> states = side(s);
    physics.interface_flux(states, of_side);
    make_cautious(s, states, of_side);
    apply_boundaries(s, of_side,
                     [&](int type, View<Number> values) { boundary_flux(type, s, values); });
  });
}

} // namespace nsfr
