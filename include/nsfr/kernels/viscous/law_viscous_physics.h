// Implements ViscousPhysics by looping a law's pointwise functions over nodes.
#pragma once

#include <memory>

#include "nsfr/equations/law.h"
#include "nsfr/kernels/core/node_loops.h"
#include "nsfr/kernels/viscous/law_subgrid_physics.h"

namespace nsfr {

template <typename Equation, typename Number>
class LawViscousPhysics final : public ViscousPhysics<Number> {
  static constexpr int dim = Equation::dimension;
  using U = State<Equation, Number>;
  using V = Vec<Number, Equation::n_viscous>;
  using Gradient = Vec<V, dim>;
  using Normal = Vec<Number, dim>;
  using Face = FaceStates<Number>;
  using Geometry = BatchGeometry<Number>;

public:
  LawViscousPhysics(const Equation& law, PrefetchQueue& prefetches)
      : law_(law), prefetches_(prefetches) {}

  const SubgridPhysics<Number>* subgrid() const override { return subgrid_.get(); }

  void variables(int count, ConstView<Number> u, View<Number> v) const override {
    fill_nodes(count, v, prefetches_,
               [u, law = law_](int i) { return law.viscous_variables(at<U>(u, i)); });
  }

  void inverse_scales(int count, ConstView<Number> v, View<Number> values) const override {
    fill_nodes(count, values, [=](int i) { return law_.inverse_viscous_scale(at<V>(v, i)); });
  }

  void interface_variables(const Face& face, View<Number> v) const override {
    fill_face<U, U, Normal>(law_, face, v, prefetches_,
                            [](const Equation& law, const U& a, const U& b, const Normal&) {
                              return 0.5 * (law.viscous_variables(a) + law.viscous_variables(b));
                            });
  }

  void boundary_variables(int type, const Face& face, View<Number> v) const override {
    fill_face<U, U, Normal>(law_, face, v, prefetches_,
                            [type](const Equation& law, const auto&... states) {
                              return law.boundary_viscous_variables(type, states...);
                            });
  }

  [[gnu::flatten]] void flux(int count, ConstView<Number> v, const Geometry& batch_geometry,
                             View<Number> derivatives) const override {
    // Copies, which the stores below cannot alias.
    const Geometry geometry = batch_geometry;
    const Equation law = law_;
    for (int i = 0; i < count; ++i) {
      // The viscous pass computes little for what it reads.
      for (int k = 0; k < 3; ++k)
        prefetches_.cursor.fetch_some();
      const Gradient physical =
          law.viscous_flux(at<V>(v, i), gradient(count, i, geometry, derivatives));
      for (int k = 0; k < dim; ++k)
        derivatives.template as<V>()[k * count + i] =
            along(at<Normal>(geometry.metric(k), i * geometry.step()), physical);
    }
  }

  void jump_flux(const Face& face, double factor, ConstView<int> nodes, ConstView<Number> v,
                 const Geometry& geometry, View<Number> flux) const override {
    fill_nodes(face.count, flux, prefetches_, [=, law = law_](int i) {
      const Normal& normal = at<Normal>(face.normals, i);
      const V jump = (factor * geometry.quadrature_inverse_jacobian(nodes[i])) *
                     (at<V>(face.outside, i) - at<V>(face.inside, i));
      const Gradient slope = Gradient::from([&](int d) { return normal[d] * jump; });
      return along(normal, law.viscous_flux(at<V>(v, nodes[i]), slope));
    });
  }

  void boundary_flux(int type, const Face& face, View<Number> flux) const override {
    fill_face<V, U, Normal>(law_, face, flux, prefetches_,
                            [type](const Equation& law, const auto&... states) {
                              return law.boundary_viscous_flux(type, states...);
                            });
  }

  void measure(int count, ConstView<Number> u, const Geometry& geometry,
               ConstView<Number> derivatives, View<Number> values) const override {
    fill_nodes(count, values, [=](int i) {
      return law_.viscous_diagnostics(at<U>(u, i), gradient(count, i, geometry, derivatives));
    });
  }

  void turbulence_source([[maybe_unused]] int count, [[maybe_unused]] ConstView<Number> v,
                         [[maybe_unused]] const Geometry& geometry,
                         [[maybe_unused]] ConstView<Number> derivatives,
                         [[maybe_unused]] ConstView<Number> wall_closeness,
                         [[maybe_unused]] View<Number> values) const override {
    if constexpr (Equation::has_turbulence_source)
      fill_nodes(count, values, [=](int i) -> Number {
        return law_.turbulence_source(at<V>(v, i), gradient(count, i, geometry, derivatives),
                                      wall_closeness[i]) /
               geometry.quadrature_inverse_jacobian(i);
      });
  }

private:
  friend class LawSubgridPhysics<Equation, Number>;

  static V along(const Normal& normal, const Gradient& flux) {
    V sum = normal[0] * flux[0];
    for (int d = 1; d < dim; ++d)
      sum += normal[d] * flux[d];
    return sum;
  }

  /// ∇v = Σ_k (J aᵏ / J) ∂v/∂ξ_k
  static Gradient gradient(int count, int i, const Geometry& geometry,
                           ConstView<Number> derivatives) {
    return Gradient::from([&](int d) {
      const auto term = [&](int k) {
        return at<Normal>(geometry.metric(k), i * geometry.step())[d] *
               at<V>(derivatives, k * count + i);
      };
      V sum = term(0);
      for (int k = 1; k < dim; ++k)
        sum += term(k);
      return geometry.quadrature_inverse_jacobian(i) * sum;
    });
  }

  Equation law_;
  PrefetchQueue& prefetches_;
  std::unique_ptr<SubgridPhysics<Number>> subgrid_ =
      make_subgrid_physics<Number>(law_, prefetches_);
};

/// Null for a law without viscous terms.
template <typename Number, typename Equation>
std::unique_ptr<ViscousPhysics<Number>> make_viscous_physics(
    [[maybe_unused]] const Equation& law, [[maybe_unused]] PrefetchQueue& prefetches) {
  if constexpr (Equation::n_viscous > 0)
    return std::make_unique<LawViscousPhysics<Equation, Number>>(law, prefetches);
  else
    return nullptr;
}

} // namespace nsfr
