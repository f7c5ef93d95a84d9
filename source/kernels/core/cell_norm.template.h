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
void CellNorm<Number>::scale_top_modes(double factor, const Number* in, Number* out) const {
  const CellOperators& operators = context_.operators;
  for (int d = 0; d < operators.state.dimension; ++d)
    sweep_rank_one(operators.line.top_mode, operators.line.top_coefficient, factor,
                   operators.state.lines(d, operators.n_variables), d == 0 ? in : out, out);
}

template <typename Number>
void CellNorm<Number>::solve(int batch, Number* values) {
  divide_by_jacobian(context_.operators, context_.geometry(batch), values);
  filter(batch, values);
}

template <typename Number>
void CellNorm<Number>::filter(int batch, Number* values) {
  const CellOperators& operators = context_.operators;
  if (!operators.filtered())
    return;
  const double factor = -operators.line.stiffening / (1 + operators.line.stiffening);
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  if (!geometry.curved()) {
    scale_top_modes(factor, values, values);
    return;
  }
  const Number* filtered = filtered_.data();
  scale_top_modes(factor, values, filtered_.data());
  const int n_variables = operators.n_variables;
  for (int i = 0, n_nodes = operators.state.size(); i < n_nodes; ++i) {
    const Number share = geometry.least_jacobian() * geometry.inverse_jacobian(i);
    for (int k = i * n_variables; k < (i + 1) * n_variables; ++k)
      values[k] += share * (filtered[k] - values[k]);
  }
}

template <typename Number>
Number CellNorm<Number>::reference_product(const Number* a, const Number* b) const {
  const int n_variables = context_.operators.n_variables;
  Number sum(0.);
  for (const double weight : context_.operators.state_weights) {
    Number at_node(0.);
    for (int c = 0; c < n_variables; ++c)
      at_node += *a++ * *b++;
    sum += weight * at_node;
  }
  return sum;
}

template <typename Number>
Number CellNorm<Number>::mass_product(int batch, const Number* a, const Number* b) const {
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  const std::vector<double>& weights = context_.operators.state_weights;
  const int n_variables = context_.operators.n_variables;
  Number sum(0.);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    Number at_node(0.);
    for (int c = 0; c < n_variables; ++c)
      at_node += *a++ * *b++;
    sum += weights[i] * at_node / geometry.inverse_jacobian(i);
  }
  return sum;
}

template <typename Number>
Number CellNorm<Number>::product(int batch, const Number* a, const Number* b) {
  if (!context_.operators.filtered())
    return mass_product(batch, a, b);
  if (context_.geometry(batch).curved())
    return reference_product(a, invert_solve(batch, b));
  // Each factor takes the square root of the stiffening. One that took all of it would, for a
  // large c, bury its other modes in the rounding errors of the top ones.
  const double factor = std::sqrt(1 + context_.operators.line.stiffening) - 1;
  scale_top_modes(factor, a, image_.data());
  scale_top_modes(factor, b, solution_.data());
  return mass_product(batch, image_.data(), solution_.data());
}

/// Conjugate gradients: solve() is symmetric and positive definite in reference_product().
template <typename Number>
const Number* CellNorm<Number>::invert_solve(int batch, const Number* b) {
  const int size = context_.operators.state_size();
  std::fill(solution_.begin(), solution_.end(), Number(0.));
  std::copy_n(b, size, residual_.begin());
  direction_ = residual_;
  Number squared = reference_product(b, b);
  const Number converged = 1e-32 * squared;
  for (int iteration = 0; iteration < 50 + 4 * size && any(squared > converged); ++iteration) {
    const auto active = squared > converged;
    image_ = direction_;
    solve(batch, image_.data());
    const Number step =
        select(active, squared / reference_product(direction_.data(), image_.data()), Number(0.));
    for (int k = 0; k < size; ++k) {
      solution_[k] += step * direction_[k];
      residual_[k] -= step * image_[k];
    }
    const Number next = reference_product(residual_.data(), residual_.data());
    const Number keep = select(active, next / squared, Number(0.));
    for (int k = 0; k < size; ++k)
      direction_[k] = residual_[k] + keep * direction_[k];
    squared = next;
  }
  return solution_.data();
}

} // namespace nsfr
