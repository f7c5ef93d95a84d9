// Implements Physics by looping a law's pointwise functions over nodes.
#pragma once

#include <limits>
#include <variant>

#include "nsfr/equations/law.h"
#include "nsfr/kernels/core/extremes.h"
#include "nsfr/kernels/core/flux_differencing.h"
#include "nsfr/kernels/core/node_loops.h"
#include "nsfr/kernels/shocks/law_shock_fluxes.h"
#include "nsfr/kernels/viscous/law_viscous_physics.h"

namespace nsfr {

template <typename Equation, typename Number>
class LawPhysics final : public Physics<Number> {
  static constexpr int dim = Equation::dimension;
  static constexpr bool is_viscous = Equation::n_viscous > 0;
  using U = State<Equation, Number>;
  using Normal = Vec<Number, dim>;
  using Face = FaceStates<Number>;
  using Geometry = BatchGeometry<Number>;

public:
  explicit LawPhysics(const Equation& law) : law_(law), volume_flux_(law.volume_flux()) {}

  PhysicsSizes sizes() const override {
    const auto node_size = [](const auto& flux) {
      return static_cast<int>(sizeof(decltype(flux.node(U()))) / sizeof(Number));
    };
    return {std::visit(node_size, volume_flux_), Equation::n_positive, Equation::n_viscous,
            Equation::has_sound};
  }

  PreparedNodes<Number> prepare_nodes(int count, ConstView<Number> u, bool may_be_mild,
                                      View<Number> nodes) const override {
    const auto prepare = [&](const auto& flux) -> PreparedNodes<Number> {
      if constexpr (Equation::is_scalar)
        return {u};
      if constexpr (has_means<std::decay_t<decltype(flux)>>)
        return {nodes, prepare_for_means(flux, count, u, may_be_mild, nodes)};
      else
        fill_nodes(count, nodes, this->prefetches(), [=](int i) { return flux.node(at<U>(u, i)); });
      return {nodes};
    };
    return std::visit(prepare, volume_flux_);
  }

  void difference_lines(const LineWork<Number>& work) const override {
    const auto difference = [&](const auto& flux) {
      using Flux = std::decay_t<decltype(flux)>;
      const int size = work.operators->quadrature.n;
      with_line_size<Number>(size, [&](auto n) {
        nsfr::difference_lines<Flux, U, Normal>(flux, n, work, this->prefetches());
      });
      if (!work.operators->faces_are_nodes())
        couple_faces<Flux, U, Normal>(flux, size, work, this->prefetches());
    };
    std::visit(difference, volume_flux_);
  }

  void two_point_flux(const Face& face, View<Number> out) const override {
    std::visit([&](const auto& flux) { fill_two_point_fluxes<U, Normal>(flux, face, out); },
               volume_flux_);
  }

  void interface_flux(const Face& face, View<Number> flux) const override {
    if (law_.uses_lax_friedrichs())
      fill_face(face, flux, [](const Equation& law, const auto&... states) {
        return lax_friedrichs_flux(law, states...);
      });
    else
      fill_face(face, flux, [](const Equation& law, const auto&... states) {
        return law.interface_flux(states...);
      });
  }
  bool uses_lax_friedrichs() const override { return law_.uses_lax_friedrichs(); }
  void make_cautious(const Face& face, const Number& caution, View<Number> flux) const override {
    make_fluxes_cautious(law_, face, caution, flux);
  }
  void subcell_flux(const Face& face, ConstView<Number> inside_steps,
                    ConstView<Number> outside_steps, const Number& strong_share,
                    View<Number> flux) const override {
    fill_subcell_fluxes(law_, face, inside_steps, outside_steps, strong_share, flux);
  }
  void boundary_flux(int type, const Face& face, View<Number> flux) const override {
    fill_face(face, flux, [type](const Equation& law, const auto&... states) {
      return law.boundary_flux(type, states...);
    });
  }

  void add_body_force([[maybe_unused]] int count, [[maybe_unused]] ConstView<Number> u,
                      [[maybe_unused]] const Geometry& geometry,
                      [[maybe_unused]] View<Number> rate) const override {
    if constexpr (Equation::takes_body_force)
      fill_nodes(count, rate, [=](int i) {
        return at<U, Number>(rate, i) +
               (1. / geometry.quadrature_inverse_jacobian(i)) * law_.body_force(at<U>(u, i));
      });
  }

  void entropy_variables(int count, ConstView<Number> u, View<Number> v) const override {
    fill_nodes(count, v, this->prefetches(),
               [u, law = law_](int i) { return law.entropy_variables(at<U>(u, i)); });
  }
  void states_of(int count, ConstView<Number> v, View<Number> u) const override {
    fill_nodes(count, u, [v, law = law_](int i) { return law.state_of(at<U>(v, i)); });
  }

  [[gnu::flatten]] CellRates<Number> survey(int count, ConstView<Number> u,
                                            const Geometry& geometry,
                                            double most_stiffening) const override {
    const Number infinity(std::numeric_limits<double>::infinity());
    CellRates<Number> rates{Number(0.), Number(0.)};
    Extremes<Number> scales{infinity, Number(0.)};
    for (int i = 0; i < count; ++i) {
      const U& state = at<U>(u, i);
      const Number scale = 0.5 * geometry.quadrature_inverse_jacobian(i);
      Number speed(0.);
      Number area_squared(0.);
      for (int d = 0; d < dim; ++d) {
        const Normal& metric = at<Normal>(geometry.metric(d), i * geometry.step());
        speed += law_.wave_speed(state, metric);
        area_squared += dot(metric, metric);
      }
      // A comparison with NaN is false, whereas max() could drop it.
      speed = select(speed + dot(state, state) < infinity, speed, infinity);
      if constexpr (Equation::n_positive > 0) {
        const auto positive = law_.positive_quantities(state);
        for (int k = 0; k < Equation::n_positive; ++k)
          speed = select(positive[k] > Number(0.), speed, infinity);
      }
      rates.wave = max(rates.wave, Number(scale * speed));
      if constexpr (is_viscous) {
        rates.diffusion =
            max(rates.diffusion, Number(law_.diffusivity(state) * scale * scale * area_squared));
        scales.include(law_.viscous_scale(state));
      }
    }
    // The coldest node is coupled to all the others, not only to the hottest.
    if (is_viscous)
      rates.diffusion *= min(Number(0.5 + 0.5 * square(Number(scales.highest / scales.lowest))),
                             Number(most_stiffening));
    return rates;
  }

  void measure(int count, ConstView<Number> u, View<Number> values) const override {
    fill_nodes(count, values, [=](int i) {
      if constexpr (Equation::n_diagnostics > 0)
        return std::pair(law_.entropy(at<U>(u, i)), law_.diagnostics(at<U>(u, i)));
      else
        return law_.entropy(at<U>(u, i));
    });
  }
  void positive_quantities([[maybe_unused]] int count, [[maybe_unused]] ConstView<Number> u,
                           [[maybe_unused]] View<Number> values) const override {
    if constexpr (Equation::n_positive > 0)
      fill_nodes(count, values,
                 [u, law = law_](int i) { return law.positive_quantities(at<U>(u, i)); });
  }
  void velocities_and_sound([[maybe_unused]] int count, [[maybe_unused]] ConstView<Number> u,
                            [[maybe_unused]] View<Number> velocities,
                            [[maybe_unused]] View<Number> sound_speeds) const override {
    if constexpr (Equation::has_sound)
      fill_nodes(count, velocities, [=](int i) {
        const auto [velocity, sound] = law_.velocity_and_sound(at<U>(u, i));
        sound_speeds[i] = sound;
        return velocity;
      });
  }

  const ViscousPhysics<Number>* viscous() const override { return viscous_.get(); }

private:
  /// Returns whether the nodes are mild. Only if not do they get their logarithms.
  template <typename Flux>
  [[gnu::flatten]] bool prepare_for_means(const Flux flux, int count, ConstView<Number> u,
                                          bool may_be_mild, View<Number> values) const {
    const auto nodes = values.template as<decltype(flux.node(U()))>();
    PrefetchCursor cursor = this->prefetches().cursor;
    for (int i = 0; i < count; ++i) {
      cursor.fetch_some();
      flux.set_mild_node(at<U>(u, i), nodes[i]);
    }
    this->prefetches().cursor = cursor;

    bool are_mild = may_be_mild;
    for (int k = 0; are_mild && k < 2; ++k) {
      Extremes<Number> range{nodes[0].averaged(k), nodes[0].averaged(k)};
      for (int i = 1; i < count; ++i)
        range.include(nodes[i].averaged(k));
      // A value that is not positive fails this too, and then makes its logarithm NaN.
      are_mild = !any(range.highest >= Flux::mild_ratio * range.lowest);
    }
    for (int i = 0; !are_mild && i < count; ++i)
      nodes[i].take_logarithms();
    return are_mild;
  }

  template <typename Function>
  void fill_face(const Face& face, View<Number> out, const Function& function) const {
    nsfr::fill_face<U, U, Normal>(law_, face, out, this->prefetches(), function);
  }

  Equation law_;
  decltype(std::declval<Equation>().volume_flux()) volume_flux_;
  std::unique_ptr<ViscousPhysics<Number>> viscous_ =
      make_viscous_physics<Number>(law_, this->prefetches());
};

} // namespace nsfr
