#pragma once

#include "nsfr/kernels/core/projection.h"

namespace nsfr {

template <typename Number>
Projection<Number>::Projection(const KernelContext<Number>& context)
    : context_(context),
      projects_entropy_(!context.equation.quadratic_entropy &&
                        context.options.form == Form::split &&
                        !context.operators.faces_are_nodes()),
      sweeper_(context.operators.overintegrated() ? context.operators.quadrature_size() : 0),
      coefficients_(context.operators.state_size()),
      faces_(context.operators.state.n_faces() * context.operators.face_size()) {
  if (context.operators.overintegrated())
    for (auto* buffer : {&interpolated_, &weighted_, &volume_, &coarse_faces_})
      buffer->resize(context.operators.quadrature_size());
}

template <typename Number>
ConstView<Number> Projection<Number>::interpolated(ConstView<Number> u) {
  const CellOperators& operators = context_.operators;
  if (!operators.overintegrated())
    return u;
  sweeper_.apply(operators.line.values, operators.state.dimension, operators.n_variables, u,
                 interpolated_);
  return interpolated_;
}

template <typename Number>
ConstView<Number> Projection<Number>::entropy_coefficients(int batch, ConstView<Number> u) {
  const CellOperators& operators = context_.operators;
  if (context_.equation.quadratic_entropy)
    return u;
  if (!operators.overintegrated()) {
    context_.physics.entropy_variables(operators.state.size(), u, coefficients_);
    return coefficients_;
  }
  const int n_variables = operators.n_variables;
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  const int n_nodes = operators.quadrature.size();
  context_.physics.entropy_variables(n_nodes, interpolated(u), weighted_);
  for (int i = 0; i < n_nodes; ++i) {
    const Number jacobian = 1. / geometry.quadrature_inverse_jacobian(i);
    for (int c = 0; c < n_variables; ++c)
      weighted_[i * n_variables + c] *= jacobian;
  }
  sweeper_.apply(operators.line.projection, operators.state.dimension, n_variables, weighted_,
                 coefficients_);
  divide_by_jacobian<Number>(operators, geometry, coefficients_);
  return coefficients_;
}

template <typename Number>
ConstView<Number> Projection<Number>::entropy_gradient(int batch, ConstView<Number> u) {
  const ConstView<Number> gradient = entropy_coefficients(batch, u);
  const ConstView<Number> potential = context_.arrays.potential.at_state(batch);
  for (std::size_t i = 0; i < potential.size(); ++i)
    coefficients_[i * context_.operators.n_variables] +=
        context_.equation.potential_in_entropy * potential[i];
  return gradient;
}

template <typename Number>
ConstView<Number> Projection<Number>::volume_states(int batch, ConstView<Number> u) {
  const CellOperators& operators = context_.operators;
  if (!projects_entropy_ || !operators.overintegrated())
    return interpolated(u);
  sweeper_.apply(operators.line.values, operators.state.dimension, operators.n_variables,
                 entropy_coefficients(batch, u), volume_);
  context_.physics.states_of(operators.quadrature.size(), volume_, volume_);
  return volume_;
}

template <typename Number>
ConstView<Number> Projection<Number>::face_states(int batch, ConstView<Number> u) {
  const CellOperators& operators = context_.operators;
  const int dimension = operators.state.dimension;
  const int face_size = operators.face_size();
  ConstView<Number> values = projects_entropy_ ? entropy_coefficients(batch, u) : u;
  for (int d = 0; d < dimension; ++d) {
    const Lines lines = operators.state.lines(d, operators.n_variables);
    View<Number> faces = view(faces_).from(2 * d * face_size);
    if (!operators.overintegrated()) {
      take_face_values<Number>(operators, lines, values, faces);
      continue;
    }
    sweep_to_faces<Number>(operators.line.face_values, lines, values, coarse_faces_);
    for (int side = 0; side < 2; ++side)
      sweeper_.apply(operators.line.values, dimension - 1, operators.n_variables,
                     view(coarse_faces_).from(side * lines.inner * lines.outer),
                     faces.from(side * face_size));
  }
  if (context_.is_troubled(batch)) {
    if (operators.overintegrated()) {
      sweeper_.apply(operators.line.values, dimension, operators.n_variables, values, weighted_);
      values = weighted_;
    }
    for (int d = 0; d < dimension; ++d)
      move_to_end_nodes<Number>(operators, d, context_.end_shares(batch, d), values,
                                view(faces_).block(d, 2 * face_size));
  }
  if (projects_entropy_)
    context_.physics.states_of(2 * dimension * operators.quadrature.face_size(), faces_, faces_);
  return faces_;
}

} // namespace nsfr
