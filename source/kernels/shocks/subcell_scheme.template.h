#pragma once

#include "nsfr/kernels/shocks/subcell_scheme.h"

#include "nsfr/kernels/core/extremes.h"
#include "nsfr/kernels/core/sweeps.h"

namespace nsfr {

/// A face stays at first order if reconstruction changes a positive quantity by this factor.
constexpr double reconstruction_slack = 2;
/// The steepest slope, over the lesser one-sided slope: 1 is minmod, 2 the monotonised central.
constexpr double slope_bound = 2;
/// A cell across which a positive quantity changes by this factor starts to give up second order.
constexpr double strong_jump = 8;

template <typename Number>
Number clamp_between(const Number& value, const Number& a, const Number& b) {
  return max(min(a, b), min(value, max(a, b)));
}

template <typename Number>
Number limited_slope(const Number& behind, const Number& ahead) {
  const Number zero(0.);
  return clamp_between<Number>(0.5 * (behind + ahead), zero,
                               slope_bound * clamp_between(behind, zero, ahead));
}

/// From 1 to 0 as a cell's strongest jump grows from `strong_jump` to twice that. A strong shock
/// needs first order's dissipation along its front too, or it buckles (the carbuncle).
template <typename Number>
Number most_second_order(int n_nodes, int n_positive, ConstView<Number> quantities) {
  Number result(1.);
  for (int k = 0; k < n_positive; ++k) {
    const auto [lowest, highest] = extremes<Number>(n_nodes, n_positive, quantities.from(k));
    result = min(result, Number(2. - highest / (strong_jump * lowest)));
  }
  return result;
}

template <typename Number>
SubcellScheme<Number>::SubcellScheme(const KernelContext<Number>& context)
    : context_(context), n_positive_(context.physics.sizes().positive) {
  const NodeGrid& grid = context.operators.quadrature;
  const QuadratureRule& rule = context.operators.line.rule;
  double face = -1;
  for (int j = 0; j + 1 < grid.n; ++j) {
    face += rule.weights[j];
    gaps_.push_back(
        {1 / (rule.nodes[j + 1] - rule.nodes[j]), face - rule.nodes[j], rule.nodes[j + 1] - face});
  }
  normals_.resize(grid.size() * grid.dimension);
  potential_jumps_.resize(grid.size());
  for (auto* buffer : {&quantities_, &left_quantities_, &right_quantities_})
    buffer->resize(grid.size() * n_positive_);
  for (auto* buffer : {&entropy_variables_, &left_, &right_, &fluxes_, &second_order_fluxes_})
    buffer->resize(context.operators.quadrature_size());
}

template <typename Number>
void SubcellScheme<Number>::take_normals(int batch, int direction) {
  const NodeGrid& grid = context_.operators.quadrature;
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  ConstView<Number> metric = geometry.metric(direction);
  if (geometry.curved())
    sweep<Number>(context_.operators.to_subcell_faces, grid.lines(direction, grid.dimension),
                  metric, normals_);
  else
    for (std::size_t i = 0; i < normals_.size(); i += grid.dimension)
      std::copy_n(metric.begin(), grid.dimension, &normals_[i]);
}

template <typename Number>
void SubcellScheme<Number>::reconstruct(int direction, ConstView<Number> states) {
  const int n = context_.operators.quadrature.n;
  const Lines lines =
      context_.operators.quadrature.lines(direction, context_.operators.n_variables);
  const int inner = lines.inner;
  if (n < 3)
    return;
  for (int o = 0; o < lines.outer; ++o)
    for (int j = 0; j < n; ++j) {
      // The two end nodes cannot see beyond the cell, and borrow their neighbour's slope.
      const int centre = std::clamp(j, 1, n - 2);
      const ConstView<Number> around = states.from((o * n + centre - 1) * inner);
      const int own = (o * n + j) * inner;
      const int face = (o * (n - 1) + j) * inner;
      for (int i = 0; i < inner; ++i) {
        const Number slope = limited_slope<Number>(
            gaps_[centre - 1].inverse_width * (around[inner + i] - around[i]),
            gaps_[centre].inverse_width * (around[2 * inner + i] - around[inner + i]));
        if (j + 1 < n)
          left_[face + i] = clamp_between<Number>(states[own + i] + gaps_[j].from_left * slope,
                                                  states[own + i], states[own + i + inner]);
        if (j > 0)
          right_[face - inner + i] =
              clamp_between<Number>(states[own + i] - gaps_[j - 1].from_right * slope,
                                    states[own + i], states[own + i - inner]);
      }
    }
}

template <typename Number>
Number SubcellScheme<Number>::second_order_share(int face, int left, int right) const {
  // A flux f makes entropy at the rate [v]·f - [ψ], which is linear in the share.
  const int n_variables = context_.operators.n_variables;
  Number first = -potential_jumps_[face];
  Number second = first;
  for (int c = 0; c < n_variables; ++c) {
    const Number jump =
        entropy_variables_[right * n_variables + c] - entropy_variables_[left * n_variables + c];
    first += jump * fluxes_[face * n_variables + c];
    second += jump * second_order_fluxes_[face * n_variables + c];
  }
  const Number zero(0.);
  Number share =
      select(second <= zero, Number(1.), select(first < zero, first / (first - second), zero));

  const auto is_near = [](const Number& a, const Number& b) {
    return a < reconstruction_slack * b && b < reconstruction_slack * a;
  };
  for (int k = 0; k < n_positive_; ++k) {
    const int at_face = face * n_positive_ + k;
    share = select(is_near(left_quantities_[at_face], quantities_[left * n_positive_ + k]) &&
                       is_near(right_quantities_[at_face], quantities_[right * n_positive_ + k]),
                   share, zero);
  }
  return share;
}

template <typename Number>
void SubcellScheme<Number>::compute_inner_fluxes(int batch, int direction,
                                                 ConstView<Number> states) {
  const Physics<Number>& physics = context_.physics;
  const NodeGrid& grid = context_.operators.quadrature;
  const int n_variables = context_.operators.n_variables;
  const Lines lines = grid.lines(direction);
  const int slab_faces = (grid.n - 1) * lines.inner;
  take_normals(batch, direction);

  // In each slab of lines, the right states are the left ones shifted by one layer of nodes.
  for (int o = 0; o < lines.outer; ++o) {
    ConstView<Number> slab = states.from(o * grid.n * lines.inner * n_variables);
    const int size = slab_faces * n_variables;
    std::copy_n(slab.begin(), size, &left_[o * size]);
    std::copy_n(&slab[lines.inner * n_variables], size, &right_[o * size]);
  }
  const FaceStates<Number> faces{lines.outer * slab_faces, left_, right_, normals_};
  physics.lax_friedrichs_flux(faces, fluxes_);
  physics.entropy_potential_jump(faces, potential_jumps_);

  reconstruct(direction, states);
  physics.lax_friedrichs_flux(faces, second_order_fluxes_);
  physics.positive_quantities(faces.count, left_, left_quantities_);
  physics.positive_quantities(faces.count, right_, right_quantities_);

  for (int o = 0, face = 0; o < lines.outer; ++o)
    for (int i = 0; i < slab_faces; ++i, ++face) {
      const int left = face + o * lines.inner;
      const Number share = min(most_share_, second_order_share(face, left, left + lines.inner));
      // The second-order flux of a state that is not admissible is NaN.
      for (int k = face * n_variables; k < (face + 1) * n_variables; ++k)
        fluxes_[k] +=
            select(share > Number(0.), share * (second_order_fluxes_[k] - fluxes_[k]), Number(0.));
    }
}

template <typename Number>
void SubcellScheme<Number>::difference(int batch, int direction, ConstView<Number> states,
                                       ConstView<Number> face_fluxes, View<Number> rate) {
  const CellOperators& operators = context_.operators;
  if (direction == 0) {
    const int n_nodes = operators.quadrature.size();
    context_.physics.entropy_variables(n_nodes, states, entropy_variables_);
    context_.physics.positive_quantities(n_nodes, states, quantities_);
    most_share_ = most_second_order<Number>(n_nodes, n_positive_, quantities_);
  }
  compute_inner_fluxes(batch, direction, states);
  const int n = operators.quadrature.n;
  const auto [inner, outer] = operators.quadrature.lines(direction, operators.n_variables);
  for (int o = 0; o < outer; ++o)
    for (int j = 0; j < n; ++j) {
      const double inverse_width = 1 / operators.line.rule.weights[j];
      const int above = (o * (n - 1) + j) * inner;
      View<Number> target = rate.from((o * n + j) * inner);
      for (int i = 0; i < inner; ++i) {
        const Number in = j == 0 ? -face_fluxes[o * inner + i] : fluxes_[above + i - inner];
        const Number out = j == n - 1 ? face_fluxes[(outer + o) * inner + i] : fluxes_[above + i];
        target[i] = (direction == 0 ? Number(0.) : target[i]) + inverse_width * (in - out);
      }
    }
}

} // namespace nsfr
