#pragma once

#include "kernels/shocks/shock_sensor.h"

#include "nsfr/kernels/core/sweeps.h"

namespace nsfr {

/// A shock starts to count, and counts in full, at these amplitudes of the top modes.
constexpr double least_shock = 0.009;
constexpr double full_shock = 0.035;
/// The same for a jump without compression.
constexpr double least_contact = 0.2;
constexpr double full_contact = 1;
/// The second mode sees a jump whose top mode happens to vanish, but it is larger in smooth flow.
constexpr double second_mode_weight = 0.33;
/// A shock counts for no more than its compression times this.
constexpr double compression_weight = 0.2;
/// Against compression: the weights of vorticity, in squares, and of expansion.
constexpr double shear_weight = 10;
constexpr double expansion_weight = 0.15;

template <typename Number>
ShockSensor<Number>::ShockSensor(const KernelContext<Number>& context)
    : context_(context),
      has_sound_(context.physics.sizes().has_sound),
      roughness_(context.lines_per_cell()),
      steepness_(roughness_.size()),
      inverse_sizes_(context.operators.n_variables),
      modes_(2 * context.operators.face_size()),
      velocities_(context.operators.state.dimension * context.operators.quadrature.size()),
      slopes_(context.operators.state.dimension * velocities_.size()),
      sound_speeds_(context.operators.quadrature.size()),
      compression_(sound_speeds_.size()) {
  if (context.options.has_potential) {
    rises_.resize(context.operators.quadrature.size());
    level_states_.resize(context.operators.quadrature_size());
    level_quantities_.resize(rises_.size() * context.physics.sizes().positive);
    plain_roughness_.resize(roughness_.size());
    plain_steepness_.resize(roughness_.size());
  }
  const Matrix& modes = context.operators.to_top_modes;
  for (int row = 0; row < modes.rows(); ++row) {
    double sum = 0;
    for (int j = 0; j < modes.columns(); ++j)
      sum += std::abs(modes(row, j));
    greatest_mode_ = std::max(greatest_mode_, (row == 0 ? 1 : second_mode_weight) * sum / 2);
  }
}

template <typename Number>
bool ShockSensor<Number>::measure_lines(ConstView<Number> values, int components,
                                        ConstView<Number> inverse_sizes) {
  const CellOperators& operators = context_.operators;
  const int n_lines = operators.quadrature.face_size();
  // Below degree 3 the second mode is the slope or the mean, which say nothing of smoothness.
  const Number second_weight(operators.scheme.degree >= 3 ? second_mode_weight : 0.);
  Number roughest(0.), steepest(0.);
  for (int d = 0; d < operators.state.dimension; ++d) {
    sweep_to_faces<Number>(operators.to_top_modes, operators.quadrature.lines(d, components),
                           values, modes_);
    for (int l = 0; l < n_lines; ++l) {
      Number top(0.), steepness(0.);
      for (int c = 0; c < components; ++c) {
        top = abs(modes_[l * components + c]) * inverse_sizes[c];
        steepness = max(steepness, top);
      }
      const Number second =
          abs(modes_[(n_lines + l + 1) * components - 1]) * inverse_sizes[components - 1];
      const Number roughness = max(top, Number(second_weight * second));
      roughness_[d * n_lines + l] = roughness;
      steepness_[d * n_lines + l] = steepness;
      roughest = max(roughest, roughness);
      steepest = max(steepest, steepness);
    }
  }
  return any(roughest > Number(least_shock) || steepest > Number(least_contact));
}

template <typename Number>
void ShockSensor<Number>::discount_potential(int batch, ConstView<Number> states) {
  const ConstView<Number> potential = context_.arrays.potential.at_quadrature(batch);
  const int n_nodes = static_cast<int>(potential.size());
  const Number lowest = extremes<Number>(n_nodes, 1, potential).lowest;
  for (int i = 0; i < n_nodes; ++i)
    rises_[i] = lowest - potential[i];
  context_.nonconservative()->lift(states, {}, rises_, level_states_);
  context_.physics.positive_quantities(n_nodes, level_states_, level_quantities_);
  roughness_.swap(plain_roughness_);
  steepness_.swap(plain_steepness_);
  measure_lines(level_quantities_, context_.physics.sizes().positive, inverse_sizes_);
  for (std::size_t l = 0; l < roughness_.size(); ++l) {
    roughness_[l] = min(roughness_[l], plain_roughness_[l]);
    steepness_[l] = min(steepness_[l], plain_steepness_[l]);
  }
}

template <typename Number>
void ShockSensor<Number>::measure_compression(int batch, ConstView<Number> states) {
  const NodeGrid& grid = context_.operators.quadrature;
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  const int dimension = grid.dimension;
  const int n_nodes = grid.size();
  context_.physics.velocities_and_sound(n_nodes, states, velocities_, sound_speeds_);
  for (int d = 0; d < dimension; ++d)
    sweep<Number>(context_.operators.derivative, grid.lines(d, dimension), velocities_,
                  view(slopes_).block(d, velocities_.size()));
  const auto measure = [&](auto dim) {
    for (int i = 0; i < n_nodes; ++i) {
      const auto gradient = [&](int of, int by) { // times J
        Number sum(0.);
        for (int k = 0; k < dim; ++k)
          sum += geometry.metric(k)[i * geometry.step() * dim + by] *
                 slopes_[(k * n_nodes + i) * dim + of];
        return sum;
      };
      Number divergence(0.), shear(0.);
      for (int a = 0; a < dim; ++a) {
        divergence += gradient(a, a);
        for (int b = 0; b < a; ++b)
          shear += square(Number(gradient(a, b) - gradient(b, a)));
      }
      // Ducros's factor: a coarse vortex has some divergence too, but much more vorticity.
      const Number all = square(divergence) + shear_weight * shear;
      const Number compression = max(Number(-divergence), Number(expansion_weight * divergence));
      compression_[i] =
          select(all > Number(0.),
                 Number(compression * (square(divergence) / all) / sound_speeds_[i]), Number(0.));
    }
  };
  if (dimension == 1)
    measure(std::integral_constant<int, 1>());
  else if (dimension == 2)
    measure(std::integral_constant<int, 2>());
  else
    measure(std::integral_constant<int, 3>());
}

template <typename Number>
Number ShockSensor<Number>::spacing_of(int batch, int direction, int first, int last) const {
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  const NodeGrid& grid = context_.operators.state;
  // A line is 2 J / |J aᵏ| long. Its two ends give that, whichever way the cell is numbered.
  Number area_squared(0.);
  for (const int node : {first, last})
    for (const Number& entry :
         geometry.metric(direction).block(node * geometry.step(), grid.dimension))
      area_squared += 0.5 * square(entry);
  return (2. / grid.n) / sqrt(area_squared);
}

template <typename Number>
void ShockSensor<Number>::assess(int batch, ConstView<Number> states,
                                 const PositiveQuantities<Number>& quantities) {
  Number& worst = context_.arrays.cell_troubles[batch];
  worst = Number(0.);
  if (!context_.arrays.held_troubles.empty()) {
    worst = context_.arrays.held_troubles[batch];
    for (Number& trouble :
         view(context_.arrays.line_troubles).block(batch, context_.lines_per_cell()))
      trouble = worst;
    return;
  }
  bool may_be_troubled = quantities.count == 0;
  for (int k = 0; k < quantities.count; ++k) {
    // The range bounds the modes, and in most of a flow that spares all other work.
    const auto [lowest, highest] = quantities.ranges[k];
    const double least = k + 1 == quantities.count ? least_shock : least_contact;
    may_be_troubled = may_be_troubled || any(highest > (1 + least / greatest_mode_) * lowest);
    inverse_sizes_[k] = 1. / abs(lowest);
  }
  const int n_variables = context_.operators.n_variables;
  if (quantities.count == 0) {
    // Data that start from zero have no size yet but their own.
    const auto [lowest, highest] = extremes<Number>(static_cast<int>(states.size()), 1, states);
    const Number size = max(max(highest, Number(-lowest)), Number(context_.options.sensor_scale));
    std::fill(inverse_sizes_.begin(), inverse_sizes_.end(),
              select(size > Number(0.), Number(1. / size), Number(0.)));
  }
  if (!may_be_troubled ||
      !(quantities.count == 0 ? measure_lines(states, n_variables, inverse_sizes_)
                              : measure_lines(quantities.values, quantities.count, inverse_sizes_)))
    return;

  if (context_.options.has_potential)
    discount_potential(batch, states);
  if (has_sound_)
    measure_compression(batch, states);
  const NodeGrid& grid = context_.operators.quadrature;
  const bool curved = context_.geometry(batch).curved();
  for (int d = 0, n_lines = grid.face_size(); d < grid.dimension; ++d) {
    const View<Number> troubles = context_.line_troubles(batch, d);
    const ConstView<int> starts = view(context_.operators.nearest_nodes).block(2 * d, n_lines);
    const int stride = grid.lines(d).inner;
    Number spacing(0.);
    for (int l = 0; l < n_lines; ++l) {
      Number shock = roughness_[d * n_lines + l];
      if (has_sound_) {
        if (l == 0 || curved)
          spacing = spacing_of(batch, d, starts[l], starts[l] + (grid.n - 1) * stride);
        const Number most =
            extremes<Number>(grid.n, stride, view(compression_).from(starts[l])).highest;
        shock = min(shock, Number(compression_weight * spacing * most));
      }
      troubles[l] = max(ramp(shock, least_shock, full_shock),
                        ramp(steepness_[d * n_lines + l], least_contact, full_contact));
      worst = max(worst, troubles[l]);
    }
  }
}

} // namespace nsfr
