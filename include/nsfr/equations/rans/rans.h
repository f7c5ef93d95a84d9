// The Reynolds-averaged Navier-Stokes equations, closed by the Spalart-Allmaras model:
//
//   ∂(ρν̃)/∂t + ∇·(ρ u ν̃) = ∇·(ρ D ∇ν̃) + ρ (production - destruction) + cb2 ρ |∇ν̃|² / σ - D ∇ρ·∇ν̃
//
// With the equation for the density, this is the model's usual form for ν̃ alone.
#pragma once

#include "nsfr/equations/rans/carrying_gas.h"
#include "nsfr/equations/rans/rans_settings.h"
#include "nsfr/equations/rans/spalart_allmaras.h"

namespace nsfr {

template <int dim>
class Rans : public CarryingGas<dim> {
  using CarryingGas<dim>::gas;

public:
  /// The density has no viscous flux, but the model needs it and its gradient.
  static constexpr int n_viscous = dim + 3;
  static constexpr bool has_turbulence_source = true;
  template <typename T>
  using U = Vec<T, dim + 3>;
  /// ρ, the viscous variables (u, -1) / RT of Navier-Stokes, and ν̃. Or the viscous fluxes.
  template <typename T>
  using V = Vec<T, dim + 3>;
  template <typename T>
  using Gradient = Vec<V<T>, dim>;

  Rans(Parameters& parameters, Form form)
      : CarryingGas<dim>(parameters, form), settings_(parameters, gas().settings(), form) {}

  EquationInfo info() const { return settings_.extend(gas().settings().info()); }
  BoundaryCondition read_boundary(Section& section) const {
    return RansSettings::extend(gas().settings().read_boundary(section, true), section, dim);
  }

  std::vector<double> output(const U<double>& w, const U<Vec<double, dim>>& gradient) const {
    std::vector<double> values = gas().output(without_last(w), without_last(gradient));
    const double viscosity = viscosity_at(w[dim + 1] / w[0]);
    values.push_back(w[last]);
    values.push_back(viscosity * spalart_allmaras::viscosity_ratio(w[0] * w[last] / viscosity));
    return values;
  }

  template <typename T>
  V<T> viscous_variables(const U<T>& u) const {
    return join(u[0], gas().viscous_variables(without_last(u)), carried_by(u));
  }

  template <typename T>
  Gradient<T> viscous_flux(const V<T>& v, const Gradient<T>& gradient) const {
    const Flow<T> flow = flow_of(v, gradient);
    const T eddy = flow.viscosity * spalart_allmaras::viscosity_ratio(flow.chi);
    const T conduction = gas().gamma * gas().inverse_gamma_minus_one * square(flow.thermal) *
                         ((1 / settings_.transport.prandtl) * flow.viscosity +
                          (1 / settings_.turbulent_prandtl) * eddy);
    const T diffusion = flow.viscosity * spalart_allmaras::diffusivity_ratio(flow.chi);
    T divergence = flow.du[0][0];
    for (int d = 1; d < dim; ++d)
      divergence += flow.du[d][d];
    return Gradient<T>::from([&](int d) {
      auto strain = Vec<T, dim>::from([&](int i) -> T { return flow.du[d][i] + flow.du[i][d]; });
      strain[d] -= (2. / 3) * divergence;
      const Vec<T, dim> stress = T(flow.viscosity + eddy) * strain;
      return join(T(0.),
                  with_last(stress, dot(stress, flow.velocity) + conduction * gradient[d][dim + 1]),
                  T(diffusion * gradient[d][last]));
    });
  }

  /// `closeness` is one over the squared distance to the nearest wall.
  template <typename T>
  T turbulence_source(const V<T>& v, const Gradient<T>& gradient, const T& closeness) const {
    using namespace spalart_allmaras;
    const Flow<T> flow = flow_of(v, gradient);
    const T spreading = flow.viscosity / v[0] * diffusivity_ratio(flow.chi);
    T vorticity_squared(0.), of_gradients(0.);
    for (int d = 0; d < dim; ++d) {
      for (int i = 0; i < d; ++i)
        vorticity_squared += square(T(flow.du[d][i] - flow.du[i][d]));
      of_gradients += gradient[d][last] *
                      ((cb2 / sigma) * v[0] * gradient[d][last] - spreading * gradient[d][0]);
    }
    return of_gradients +
           v[0] * net_production(v[last], flow.chi, T(sqrt(vorticity_squared)), closeness);
  }

  /// Those of Navier-Stokes, with the molecular viscosity alone.
  template <typename T>
  auto viscous_diagnostics(const U<T>& u, const Gradient<T>& gradient) const {
    return gas().viscous_diagnostics(without_last(u), Vec<Vec<T, dim + 1>, dim>::from([&](int d) {
                                       return middle(gradient[d]);
                                     }));
  }

  /// The factor 4 covers the destruction at the nodes nearest to a wall, which is as stiff as that
  /// much diffusion.
  template <typename T>
  T diffusivity(const U<T>& u) const {
    const double of_eddies =
        max(4 / spalart_allmaras::sigma, gas().gamma / settings_.turbulent_prandtl);
    return gas().diffusivity(without_last(u)) + of_eddies * abs(carried_by(u));
  }
  template <typename T>
  T viscous_scale(const U<T>& u) const {
    return gas().viscous_scale(without_last(u));
  }
  template <typename T>
  T inverse_viscous_scale(const V<T>& v) const {
    return gas().inverse_viscous_scale(middle(v));
  }

  // A no-slip wall sets ν̃ to zero, and a `state` to its own. Through the other boundaries it does
  // not diffuse.

  template <typename T>
  V<T> boundary_viscous_variables(int type, const U<T>& inside, const U<T>& data,
                                  const Vec<T, dim>& normal) const {
    const U<T>& state = GasBoundary{type} == GasBoundary::state ? data : inside;
    return join(
        state[0],
        gas().boundary_viscous_variables(type, without_last(inside), without_last(data), normal),
        is_no_slip(type) ? T(0.) : carried_by(state));
  }
  template <typename T>
  V<T> boundary_viscous_flux(int type, const V<T>& flux, const U<T>& data,
                             const Vec<T, dim>& normal) const {
    return join(T(0.), gas().boundary_viscous_flux(type, middle(flux), without_last(data), normal),
                is_no_slip(type) || GasBoundary{type} == GasBoundary::state ? flux[last] : T(0.));
  }

private:
  static constexpr int last = dim + 2;

  template <typename T>
  struct Flow {
    T thermal; ///< RT
    T viscosity;
    T chi; ///< ν̃ / ν
    Vec<T, dim> velocity;
    Vec<Vec<T, dim>, dim> du; ///< du[d][i] = ∂u_i / ∂x_d
  };

  template <typename T>
  Flow<T> flow_of(const V<T>& v, const Gradient<T>& gradient) const {
    const T thermal = -1. / v[dim + 1];
    const T viscosity = viscosity_at(thermal);
    const Vec<T, dim> velocity = thermal * without_last(middle(v));
    return {thermal, viscosity, v[0] * v[last] / viscosity, velocity,
            Vec<Vec<T, dim>, dim>::from([&](int d) {
              return thermal *
                     (without_last(middle(gradient[d])) + gradient[d][dim + 1] * velocity);
            })};
  }
  template <typename T>
  T viscosity_at(const T& thermal) const {
    return settings_.transport.viscosity_at(T(thermal * (1 / gas().gas_constant)));
  }

  static bool is_no_slip(int type) {
    return GasBoundary{type} == GasBoundary::adiabatic_wall ||
           GasBoundary{type} == GasBoundary::isothermal_wall;
  }
  /// The part of a V that Navier-Stokes has too.
  template <typename T>
  static Vec<T, dim + 1> middle(const V<T>& v) {
    return momentum_of(v);
  }
  template <typename T>
  static V<T> join(const T& first, const Vec<T, dim + 1>& of_gas, const T& of_model) {
    return V<T>::from([&](int i) { return i == 0 ? first : i < last ? of_gas[i - 1] : of_model; });
  }

  RansSettings settings_;
};

} // namespace nsfr
