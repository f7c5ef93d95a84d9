#pragma once

#include "nsfr/kernels/viscous/viscous_terms.h"

#include "nsfr/kernels/core/sweeps.h"
#include "nsfr/kernels/core/transpose.h"
#include "nsfr/operators/linear_flux.h"

namespace nsfr {

template <typename Number>
ViscousTerms<Number>::ViscousTerms(const KernelContext<Number>& context)
    : context_(context),
      physics_(*context.physics.viscous()),
      n_viscous_(context.physics.sizes().viscous),
      face_size_(context.sizes.viscous_trace),
      volume_size_(context.sizes.viscous_rate),
      faces_(context),
      variables_(volume_size_),
      derivatives_(context.operators.state.dimension * volume_size_),
      face_values_(2 * face_size_),
      penalties_(context.operators.state.n_faces() * face_size_, Number(0.)) {
  const NodeGrid& grid = context.operators.quadrature;
  for (int face = 0; face < grid.n_faces(); ++face) {
    const auto [inner, outer] = grid.lines(face / 2);
    for (int o = 0; o < outer; ++o)
      for (int i = 0; i < inner; ++i)
        nearest_nodes_.push_back((o * grid.n + face % 2 * (grid.n - 1)) * inner + i);
  }
}

template <typename Number>
void ViscousTerms<Number>::differentiate(const StageInput& input, int batch, const Number* states) {
  const NodeGrid& grid = context_.operators.quadrature;
  physics_.variables(grid.size(), states, variables_.data());
  for (int d = 0; d < grid.dimension; ++d) {
    faces_.load(input, batch, d);
    for (int side = 0; side < 2; ++side) {
      Number* shared = &face_values_[side * face_size_];
      physics_.interface_variables(faces_.side(side), shared);
      faces_.apply_boundaries(side, face_size_, shared, [&](int type, Number* values) {
        physics_.boundary_variables(type, faces_.side(side), values);
      });
    }
    sweep_weak_derivative(context_.operators, grid.lines(d, n_viscous_), variables_.data(),
                          face_values_.data(), {-1, 1}, false, &derivatives_[d * volume_size_]);
    take_penalties(batch, d);
  }
}

template <typename Number>
void ViscousTerms<Number>::take_penalties(int batch, int direction) {
  const NodeGrid& grid = context_.operators.quadrature;
  const double penalty = viscous_penalty(context_.operators.scheme.degree);
  if (penalty == 0)
    return;
  Number* values = &penalties_[2 * direction * face_size_];
  take_face_values(context_.operators, grid.lines(direction, n_viscous_), variables_.data(),
                   values);
  const int count = 2 * grid.face_size();
  physics_.jump_flux({count, values, face_values_.data(), faces_.normals()}, penalty,
                     &nearest_nodes_[direction * count], variables_.data(),
                     context_.geometry(batch), values);
}

template <typename Number>
void ViscousTerms<Number>::compute_fluxes(const StageInput& input, int batch,
                                          const Number* states) {
  differentiate(input, batch, states);
  physics_.flux(context_.operators.quadrature.size(), variables_.data(), context_.geometry(batch),
                derivatives_.data());
}

template <typename Number>
void ViscousTerms<Number>::take_face_fluxes(int direction) {
  Number* faces = face_values_.data();
  take_face_values(context_.operators, context_.operators.quadrature.lines(direction, n_viscous_),
                   &derivatives_[direction * volume_size_], faces);
  const Number* penalties = &penalties_[2 * direction * face_size_];
  for (int i = 0, size = face_size_; i < size; ++i) {
    faces[i] = penalties[i] - faces[i];
    faces[size + i] += penalties[size + i];
  }
}

template <typename Number>
FaceStates<Number> ViscousTerms<Number>::flux_and_data(int side) const {
  FaceStates<Number> face = faces_.side(side);
  face.inside = &face_values_[side * face_size_];
  return face;
}

template <typename Number>
void ViscousTerms<Number>::prepare(const StageInput& input, int batch, const Number* states) {
  const BatchedMesh& mesh = context_.mesh;
  const NodeGrid& grid = context_.operators.quadrature;
  Number* rate = as_numbers<Number>(input.viscous_rate + mesh.offset(batch, volume_size_));
  compute_fluxes(input, batch, states);
  for (int d = 0; d < grid.dimension; ++d) {
    take_face_fluxes(d);
    sweep_weak_derivative(context_.operators, grid.lines(d, n_viscous_),
                          &derivatives_[d * volume_size_], face_values_.data(), {0.5, 0.5}, d > 0,
                          rate);
    if (mesh.batches[batch].at_boundary)
      faces_.load(input, batch, d);
    for (int side = 0; side < 2; ++side) {
      Number* own = &face_values_[side * face_size_];
      // A boundary's slot gets the flux of a neighbour that makes the mean the boundary's flux.
      if (mesh.batches[batch].at_boundary)
        faces_.apply_boundaries(side, face_size_, own, [&](int type, Number* values) {
          physics_.boundary_flux(type, flux_and_data(side), values);
          for (int i = 0; i < face_size_; ++i)
            values[i] = own[i] - 2. * values[i];
        });
      store_lanes(own, face_size_, face_size_,
                  input.viscous_traces + mesh.slot(batch, 2 * d + side) * face_size_);
    }
  }
}

template <typename Number>
void ViscousTerms<Number>::add_to_last_variables(int count, double factor, const Number* in,
                                                 Number* out) const {
  const int n_variables = context_.operators.n_variables;
  const int n_viscous = n_viscous_;
  out += n_variables - n_viscous;
  for (int i = 0; i < count; ++i)
    for (int c = 0; c < n_viscous; ++c)
      out[i * n_variables + c] += factor * in[i * n_viscous + c];
}

template <typename Number>
void ViscousTerms<Number>::add_to_faces(const StageInput& input, FacePair<Number>& faces,
                                        Number* flux) {
  for (int side = 0; side < 2; ++side)
    faces.load_neighbours(input.viscous_traces, n_viscous_, side, &face_values_[side * face_size_]);
  add_to_last_variables(2 * face_size_ / n_viscous_, 0.5, face_values_.data(), flux);
}

template <typename Number>
void ViscousTerms<Number>::add_to_rate(const StageInput& input, int batch, Number* rate) const {
  add_to_last_variables(
      volume_size_ / n_viscous_, 1,
      as_numbers<Number>(input.viscous_rate + context_.mesh.offset(batch, volume_size_)), rate);
}

template <typename Number>
void ViscousTerms<Number>::measure(const StageInput& input, int batch, const Number* states,
                                   Number* values) {
  differentiate(input, batch, states);
  physics_.measure(context_.operators.quadrature.size(), states, context_.geometry(batch),
                   derivatives_.data(), values);
}

template <typename Number>
std::vector<double> ViscousTerms<Number>::boundary_flux(const StageInput& input, int batch,
                                                        int face, int cell_lane,
                                                        const Number* states) {
  compute_fluxes(input, batch, states);
  take_face_fluxes(face / 2);
  faces_.load(input, batch, face / 2);
  const int type = context_.mesh.sources[context_.mesh.slot(batch, face, cell_lane)].boundary;
  physics_.boundary_flux(type, flux_and_data(face % 2), variables_.data());
  return lane_values(variables_.data(), face_size_, cell_lane);
}

} // namespace nsfr
