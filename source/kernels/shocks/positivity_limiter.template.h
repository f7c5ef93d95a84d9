#pragma once

#include "kernels/shocks/positivity_limiter.h"

namespace nsfr {

/// Of the mean's value. A floor near zero would allow wave speeds that stall the run.
constexpr double floor_fraction = 1e-2;
/// How far a face value may lie outside the range of the nodal values, as a factor.
constexpr double face_slack = 4;
constexpr int max_halvings = 8;

template <typename Number>
PositivityLimiter<Number>::PositivityLimiter(const KernelContext<Number>& context)
    : context_(context),
      n_positive_(context.physics.sizes().positive),
      projection_(context),
      faces_(context),
      mean_(context.operators.n_variables),
      mean_quantities_(n_positive_),
      quantities_(n_positive_ * context.operators.quadrature.size() *
                  context.operators.state.dimension),
      bounds_(n_positive_) {}

template <typename Number>
void PositivityLimiter<Number>::take_mean(int batch, ConstView<Number> u) {
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  const std::vector<double>& weights = context_.operators.state_weights;
  std::fill(mean_.begin(), mean_.end(), Number(0.));
  Number volume(0.);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Number mass = weights[i] / geometry.inverse_jacobian(i);
    volume += mass;
    for (std::size_t c = 0; c < mean_.size(); ++c)
      mean_[c] += mass * u[i * mean_.size() + c];
  }
  for (Number& sum : mean_)
    sum /= volume;
  context_.physics.positive_quantities(1, mean_, mean_quantities_);
}

template <typename Number>
void PositivityLimiter<Number>::scale(const Number& factor, View<Number> u) {
  const auto shrinks = factor < Number(1.);
  for (int i = 0; i < context_.operators.state.size(); ++i)
    for (std::size_t c = 0; c < mean_.size(); ++c) {
      Number& value = u[i * mean_.size() + c];
      value = select(shrinks, mean_[c] + factor * (value - mean_[c]), value);
    }
}

template <typename Number>
template <typename Values>
void PositivityLimiter<Number>::raise_to_floors(int count, const Values& values_of,
                                                View<Number> u) {
  // Each quantity is concave where those before it are positive, so a linear estimate is safe.
  for (int k = 0; k < n_positive_; ++k) {
    context_.physics.positive_quantities(count, values_of(u), quantities_);
    const Number mean = mean_quantities_[k];
    Number lowest = mean;
    for (int i = 0; i < count; ++i)
      lowest = min(lowest, quantities_[i * n_positive_ + k]);
    const auto too_low = lowest < floor_fraction * mean && mean > Number(0.);
    if (any(too_low))
      scale(select(too_low, (1 - floor_fraction) * mean / (mean - lowest), Number(1.)), u);
  }
}

template <typename Number>
void PositivityLimiter<Number>::take_bounds(ConstView<Number> u) {
  const int count = context_.operators.state.size();
  context_.physics.positive_quantities(count, u, quantities_);
  for (int k = 0; k < n_positive_; ++k)
    bounds_[k] = extremes<Number>(count, n_positive_, view(quantities_).from(k));
}

template <typename Number>
Number PositivityLimiter<Number>::within_bounds(int count, ConstView<Number> states) {
  context_.physics.positive_quantities(count, states, quantities_);
  Number result(1.);
  for (int k = 0; k < n_positive_; ++k) {
    const Number lower = bounds_[k].lowest * (1 / face_slack);
    const Number upper = bounds_[k].highest * face_slack;
    for (int i = 0; i < count; ++i) {
      const Number& value = quantities_[i * n_positive_ + k];
      result = select(value > lower && value < upper, result, Number(0.));
    }
  }
  return result;
}

template <typename Number>
CellFaces<Number> PositivityLimiter<Number>::apply(int batch, View<Number> u) {
  const CellOperators& operators = context_.operators;
  if (n_positive_ == 0)
    return faces_.of(batch, u);

  take_mean(batch, u);
  take_bounds(u);
  bool reaches_floors = !operators.overintegrated();
  for (int k = 0; k < n_positive_; ++k)
    reaches_floors =
        reaches_floors && !any(bounds_[k].lowest < floor_fraction * mean_quantities_[k]);
  if (!reaches_floors) {
    raise_to_floors(
        operators.state.size(), [](ConstView<Number> state) { return state; }, u);
    if (operators.overintegrated())
      raise_to_floors(
          operators.quadrature.size(),
          [&](ConstView<Number> state) { return projection_.interpolated(state); }, u);
    take_bounds(u);
  }

  // The projected states are no concave function of the scaling, so it is found by halving.
  for (int halvings = 0;; ++halvings) {
    CellFaces<Number> faces = faces_.of(batch, u);
    if (operators.faces_are_nodes() || halvings > max_halvings)
      return faces;
    Number fine =
        within_bounds(operators.state.n_faces() * operators.quadrature.face_size(), faces.states);
    if (operators.overintegrated())
      fine *= within_bounds(operators.quadrature.size(), projection_.volume_states(batch, u));
    if (!any(fine == Number(0.)))
      return faces;
    scale(max(fine, Number(halvings < max_halvings ? 0.5 : 0.)), u);
    take_bounds(u);
  }
}

} // namespace nsfr
