#pragma once

#include "nsfr/kernels/shocks/shock_indicator.h"

namespace nsfr {

/// A smaller share counts as none, which keeps smooth flow exactly as it is.
constexpr double least_blending = 1e-3;
constexpr double most_blending = 0.5;
/// Makes the share 1e-4 for a cell without high modes.
constexpr double sharpness = 9.21024;

template <typename Number>
ShockIndicator<Number>::ShockIndicator(const KernelContext<Number>& context)
    : context_(context),
      threshold_(0.5 * std::pow(10., -1.8 * std::pow(context.operators.state.n, 0.25))),
      sweeper_(context.operators.state.size()),
      sensor_(context.operators.state.size()),
      modes_(sensor_.size()) {
  const NodeGrid& grid = context.operators.state;
  for (int mode = 0; mode < grid.size(); ++mode) {
    int degree = 0;
    for (int d = 0; d < grid.dimension; ++d)
      degree = std::max(degree, mode / power(grid.n, d) % grid.n);
    shell_.push_back(std::min(grid.n - 1 - degree, 2));
  }
}

template <typename Number>
Number ShockIndicator<Number>::evaluate(ConstView<Number> u) {
  const NodeGrid& grid = context_.operators.state;
  context_.physics.shock_sensor(grid.size(), u, sensor_);
  sweeper_.apply(context_.operators.to_modes, grid.dimension, 1, sensor_, modes_);
  // Without this background, smooth data would look rough wherever they come close to zero.
  const double background = power(2, grid.dimension) * square(0.5 * context_.options.sensor_scale);
  Number energy[3] = {Number(0.), Number(0.), Number(background)};
  for (std::size_t mode = 0; mode < shell_.size(); ++mode)
    energy[shell_[mode]] += square(modes_[mode]);

  const auto share = [](const Number& part, const Number& rest) {
    return select(part > Number(0.), part / (part + rest), Number(0.));
  };
  Number trouble = share(energy[0], energy[1] + energy[2]);
  // The second shell sees a jump whose top mode happens to vanish. Below degree 3 it is the
  // slope or the mean, which say nothing about smoothness.
  if (grid.n > 3)
    trouble = max(trouble, share(energy[1], energy[2]));
  const Number factor = 1. / (1. + exp(sharpness - (sharpness / threshold_) * trouble));
  return select(factor > Number(least_blending), min(factor, Number(most_blending)), Number(0.));
}

} // namespace nsfr
