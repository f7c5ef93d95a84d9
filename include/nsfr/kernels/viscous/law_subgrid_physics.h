// Implements SubgridPhysics by looping a law's pointwise functions over nodes.
#pragma once

#include <memory>

#include "nsfr/equations/law.h"
#include "nsfr/kernels/core/node_loops.h"
#include "nsfr/kernels/viscous/subgrid_physics.h"

namespace nsfr {

template <typename Equation, typename Number>
class LawViscousPhysics;

template <typename Equation, typename Number>
class LawSubgridPhysics final : public SubgridPhysics<Number> {
  static constexpr int dim = Equation::dimension;
  using U = State<Equation, Number>;
  using V = Vec<Number, Equation::n_viscous>;
  using Gradient = Vec<V, dim>;
  using Normal = Vec<Number, dim>;
  using Viscous = LawViscousPhysics<Equation, Number>;

public:
  LawSubgridPhysics(const Equation& law, PrefetchQueue& prefetches)
      : law_(law), prefetches_(prefetches) {}

  [[gnu::flatten]] void flux(const SubgridInput<Number>& batch,
                             View<Number> derivatives) const override {
    // Copies, which the stores below cannot alias.
    const SubgridInput<Number> input = batch;
    const Equation law = law_;
    for (int i = 0; i < input.count; ++i) {
      for (int k = 0; k < 3; ++k)
        prefetches_.cursor.fetch_some();
      const Gradient gradient = Viscous::gradient(input.count, i, input.geometry, derivatives);
      const Number eddies = eddy_viscosity(law, input, i, gradient, derivatives);
      const Gradient physical =
          law.flux_with_eddies(at<U>(input.u, i), at<V>(input.v, i), gradient, eddies);
      for (int k = 0; k < dim; ++k)
        derivatives.template as<V>()[k * input.count + i] =
            Viscous::along(metric(input, k, i), physical);
    }
  }

  [[gnu::flatten]] Number diffusion_rate(const SubgridInput<Number>& input,
                                         ConstView<Number> derivatives) const override {
    Number largest(0.);
    for (int i = 0; i < input.count; ++i) {
      const Gradient gradient = Viscous::gradient(input.count, i, input.geometry, derivatives);
      const Number scale = 0.5 * input.geometry.quadrature_inverse_jacobian(i);
      Number area_squared(0.);
      for (int k = 0; k < dim; ++k)
        area_squared += dot(metric(input, k, i), metric(input, k, i));
      largest = max(largest, Number(eddy_viscosity(law_, input, i, gradient, derivatives) * scale *
                                    scale * area_squared));
    }
    return law_.diffusivity_per_eddy_viscosity() * largest;
  }

private:
  static const Normal& metric(const SubgridInput<Number>& input, int direction, int i) {
    return at<Normal>(input.geometry.metric(direction), i * input.geometry.step());
  }

  static Number eddy_viscosity(const Equation& law, const SubgridInput<Number>& input, int i,
                               const Gradient& gradient, ConstView<Number> derivatives) {
    const Gradient along_cell =
        Gradient::from([&](int k) { return at<V>(derivatives, k * input.count + i); });
    return law.eddy_viscosity(at<V>(input.v, i), gradient, along_cell, input.filter.step,
                              input.filter.width);
  }

  Equation law_;
  PrefetchQueue& prefetches_;
};

/// Null unless the law has a subgrid model, and the case has chosen one.
template <typename Number, typename Equation>
std::unique_ptr<SubgridPhysics<Number>> make_subgrid_physics(
    [[maybe_unused]] const Equation& law, [[maybe_unused]] PrefetchQueue& prefetches) {
  if constexpr (Equation::has_subgrid_models)
    if (law.uses_subgrid_model())
      return std::make_unique<LawSubgridPhysics<Equation, Number>>(law, prefetches);
  return nullptr;
}

} // namespace nsfr
