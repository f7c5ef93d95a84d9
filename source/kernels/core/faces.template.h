#pragma once

#include "nsfr/kernels/core/faces.h"

#include "nsfr/kernels/core/sweeps.h"
#include "nsfr/kernels/core/transpose.h"

namespace nsfr {

template <typename Number>
FacePair<Number>::FacePair(const KernelContext<Number>& context)
    : context_(context),
      n_nodes_(context.operators.quadrature.face_size()),
      inside_(2 * context.operators.face_size()),
      outside_(inside_.size()),
      normals_(2 * n_nodes_ * context.operators.state.dimension),
      boundary_values_(context.operators.face_size()),
      reordered_(width * context.operators.face_size()) {}

template <typename Number>
void FacePair<Number>::load(const StageInput& input, int batch, int direction) {
  batch_ = batch;
  direction_ = direction;
  const CellOperators& operators = context_.operators;
  const int dimension = operators.state.dimension;
  const int size = operators.face_size();

  for (int side = 0; side < 2; ++side)
    gather(input.traces, context_.sizes.trace, operators.n_variables, input.boundary_data, side,
           &outside_[side * size]);

  if (operators.faces_are_nodes()) {
    take_face_values(operators, operators.state.lines(direction, operators.n_variables),
                     context_.state(input.u, batch), inside_.data());
  } else {
    for (int side = 0; side < 2; ++side) {
      const double* lanes[width];
      for (int l = 0; l < width; ++l)
        lanes[l] = input.traces + (first_slot(side) + l) * context_.sizes.trace;
      load_lanes(lanes, size, &inside_[side * size]);
    }
  }

  const BatchGeometry<Number> geometry = context_.geometry(batch);
  const Number* metric = geometry.metric(direction);
  Number* normals = normals_.data();
  const int side_size = n_nodes_ * dimension;
  if (geometry.curved()) {
    take_face_values(operators, operators.quadrature.lines(direction, dimension), metric, normals);
    for (int i = 0; i < side_size; ++i)
      normals[i] = -normals[i];
    return;
  }
  for (int d = 0; d < dimension; ++d) {
    const Number component = metric[d];
    for (int i = d; i < side_size; i += dimension) {
      normals[i] = -component;
      normals[side_size + i] = component;
    }
  }
}

template <typename Number>
void FacePair<Number>::gather(const double* slots, int slot_size, int components,
                              const double* boundary_data, int side, Number* out) {
  const int size = n_nodes_ * components;
  const FaceSource* sources = &context_.mesh.sources[first_slot(side)];
  const double* lanes[width];
  for (int l = 0; l < width; ++l) {
    const FaceSource source = sources[l];
    if (source.boundary >= 0) {
      lanes[l] = boundary_data ? boundary_data + std::size_t{source.slot} * size
                               : slots + (first_slot(side) + l) * slot_size;
      continue;
    }
    lanes[l] = slots + std::size_t{source.slot} * slot_size;
    if (source.orientation != 0) {
      const int* order = context_.mesh.face_node_orders[source.orientation].data();
      double* reordered = &reordered_[l * size];
      for (int c = 0; c < components; ++c)
        for (int i = 0; i < n_nodes_; ++i)
          reordered[i * components + c] = lanes[l][order[i] * components + c];
      lanes[l] = reordered;
    }
  }
  load_lanes(lanes, size, out);
}

template <typename Number>
void FacePair<Number>::load_neighbours(const double* slots, int components, int side, Number* out) {
  gather(slots, n_nodes_ * components, components, nullptr, side, out);
}

template <typename Number>
FaceStates<Number> FacePair<Number>::side(int side) const {
  const int start = side * n_nodes_ * context_.operators.n_variables;
  return {n_nodes_, &inside_[start], &outside_[start],
          &normals_[side * n_nodes_ * context_.operators.state.dimension]};
}

template <typename Number>
void FacePair<Number>::inviscid_flux(Number* flux) {
  const Physics<Number>& physics = context_.physics;
  physics.interface_flux({2 * n_nodes_, inside_.data(), outside_.data(), normals_.data()}, flux);
  const int size = n_nodes_ * context_.operators.n_variables;
  for (int s = 0; s < 2; ++s)
    apply_boundaries(s, size, flux + s * size, [&](int type, Number* values) {
      physics.boundary_flux(type, side(s), values);
    });
}

} // namespace nsfr
