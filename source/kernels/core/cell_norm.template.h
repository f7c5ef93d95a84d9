#pragma once

#include "nsfr/kernels/core/cell_norm.h"

#include "nsfr/kernels/core/sweeps.h"

namespace nsfr {

template <typename Number>
CellNorm<Number>::CellNorm(const KernelContext<Number>& context) : context_(context) {
  if (context.operators.filtered())
    for (auto* buffer : {&filtered_, &solution_, &residual_, &direction_, &image_})
      buffer->resize(context.operators.state_size());
}

template <typename Number>
void CellNorm<Number>::scale_top_modes(double factor, ConstView<Number> in,
                                       View<Number> out) const {
  const CellOperators& operators = context_.operators;
  for (int d = 0; d < operators.state.dimension; ++d)
    sweep_rank_one<Number>(operators.line.top_mode, operators.line.top_coefficient, factor,
                           operators.state.lines(d, operators.n_variables),
                           d == 0 ? in : ConstView<Number>(out), out);
}

template <typename Number>
void CellNorm<Number>::solve(int batch, View<Number> values) {
  divide_by_jacobian<Number>(context_.operators, context_.geometry(batch), values);
  filter(batch, values);
}

template <typename Number>
void CellNorm<Number>::filter(int batch, View<Number> values) {
  const CellOperators& operators = context_.operators;
  if (!operators.filtered())
    return;
  const double factor = -operators.line.stiffening / (1 + operators.line.stiffening);
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  if (!geometry.curved()) {
    scale_top_modes(factor, values, values);
    return;
  }
  ConstView<Number> filtered = filtered_;
  scale_top_modes(factor, values, filtered_);
  const int n_variables = operators.n_variables;
  for (int i = 0, n_nodes = operators.state.size(); i < n_nodes; ++i) {
    const Number share = geometry.least_jacobian() * geometry.inverse_jacobian(i);
    for (int k = i * n_variables; k < (i + 1) * n_variables; ++k)
      values[k] += share * (filtered[k] - values[k]);
  }
}

template <typename Number>
Number CellNorm<Number>::reference_product(ConstView<Number> a, ConstView<Number> b) const {
  const int n_variables = context_.operators.n_variables;
  const std::vector<double>& weights = context_.operators.state_weights;
  Number sum(0.);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    Number at_node(0.);
    for (int c = 0; c < n_variables; ++c)
      at_node += a[i * n_variables + c] * b[i * n_variables + c];
    sum += weights[i] * at_node;
  }
  return sum;
}

template <typename Number>
Number CellNorm<Number>::mass_product(int batch, ConstView<Number> a, ConstView<Number> b) const {
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  const std::vector<double>& weights = context_.operators.state_weights;
  const int n_variables = context_.operators.n_variables;
  Number sum(0.);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    Number at_node(0.);
    for (int c = 0; c < n_variables; ++c)
      at_node += a[i * n_variables + c] * b[i * n_variables + c];
    sum += weights[i] * at_node / geometry.inverse_jacobian(i);
  }
  return sum;
}

template <typename Number>
Number CellNorm<Number>::product(int batch, ConstView<Number> a, ConstView<Number> b) {
  if (!context_.operators.filtered())
    return mass_product(batch, a, b);
  if (context_.geometry(batch).curved())
    return reference_product(a, invert_solve(batch, b));
  // Each factor takes the square root of the stiffening. One that took all of it would, for a
  // large c, bury its other modes in the rounding errors of the top ones.
  const double factor = std::sqrt(1 + context_.operators.line.stiffening) - 1;
  scale_top_modes(factor, a, image_);
  scale_top_modes(factor, b, solution_);
  return mass_product(batch, image_, solution_);
}

/// Conjugate gradients: solve() is symmetric and positive definite in reference_product().
template <typename Number>
ConstView<Number> CellNorm<Number>::invert_solve(int batch, ConstView<Number> b) {
  const int size = context_.operators.state_size();
  std::fill(solution_.begin(), solution_.end(), Number(0.));
  std::copy_n(b.begin(), size, residual_.begin());
  direction_ = residual_;
  Number squared = reference_product(b, b);
  const Number converged = 1e-32 * squared;
  for (int iteration = 0; iteration < 50 + 4 * size && any(squared > converged); ++iteration) {
    const auto active = squared > converged;
    image_ = direction_;
    solve(batch, image_);
    const Number step = select(active, squared / reference_product(direction_, image_), Number(0.));
    for (int k = 0; k < size; ++k) {
      solution_[k] += step * direction_[k];
      residual_[k] -= step * image_[k];
    }
    const Number next = reference_product(residual_, residual_);
    const Number keep = select(active, next / squared, Number(0.));
    for (int k = 0; k < size; ++k)
      direction_[k] = residual_[k] + keep * direction_[k];
    squared = next;
  }
  return solution_;
}

} // namespace nsfr
