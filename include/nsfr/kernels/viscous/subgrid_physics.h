// A law's subgrid model applied to arrays of nodes, and the filter that a cell stands for.
#pragma once

#include "nsfr/kernels/core/physics.h"

namespace nsfr {

template <typename Number>
struct Filter {
  Number width; ///< Δ
  double step;  ///< the mean distance between the state's nodes in ξ, 2 / (p+1)
};

/// Δ = V^(1/d) / (p+1), times the factor for stretched cells of Scotti, Meneveau and Lilly, Phys.
/// Fluids A 5 (1993). That is cosh √(2/9 Σ (log h_k - their mean)²), for the cell's widths h_k.
template <typename Number>
Filter<Number> filter_of(const CellOperators& operators, const BatchGeometry<Number>& geometry) {
  const int dimension = operators.state.dimension;
  const int n_nodes = geometry.curved() ? operators.quadrature.size() : 1;
  const double to_mean = 1. / power(2, dimension);
  const auto mean = [&](const auto& value_at) {
    Number sum(0.);
    for (int i = 0; i < n_nodes; ++i)
      sum += (geometry.curved() ? to_mean * operators.quadrature_weights[i] : 1.) * value_at(i);
    return sum;
  };

  // A width is the volume over the area across it, so the areas spread as the widths do.
  std::array<Number, 3> log_areas{};
  Number mean_log_area(0.);
  for (int k = 0; k < dimension; ++k) {
    const ConstView<Number> metric = geometry.metric(k);
    Number area_squared(0.);
    for (int d = 0; d < dimension; ++d)
      area_squared += square(mean([&](int i) { return metric[i * dimension + d]; }));
    log_areas[k] = 0.5 * log(area_squared);
    mean_log_area += (1. / dimension) * log_areas[k];
  }
  Number spread(0.);
  for (int k = 0; k < dimension; ++k)
    spread += square(Number(log_areas[k] - mean_log_area));
  const Number growth = exp(sqrt(Number((2. / 9) * spread)));

  const Number jacobian =
      mean([&](int i) { return Number(1. / geometry.quadrature_inverse_jacobian(i)); });
  const double step = 2. / operators.state.n;
  return {(0.5 * step) * (growth + 1. / growth) * exp(Number((1. / dimension) * log(jacobian))),
          step};
}

/// What a subgrid model reads of one batch, at the quadrature nodes.
template <typename Number>
struct SubgridInput {
  int count;
  ConstView<Number> u;
  ConstView<Number> v; ///< as in ViscousPhysics
  BatchGeometry<Number> geometry;
  Filter<Number> filter;
};

template <typename Number>
class SubgridPhysics {
public:
  virtual ~SubgridPhysics() = default;

  /// As ViscousPhysics::flux(), with the eddy viscosity added to the fluid's own.
  virtual void flux(const SubgridInput<Number>& input, View<Number> derivatives) const = 0;
  /// What the eddy viscosity adds to CellRates::diffusion.
  virtual Number diffusion_rate(const SubgridInput<Number>& input,
                                ConstView<Number> derivatives) const = 0;
};

} // namespace nsfr
