// The compressible Navier-Stokes equations, with the viscous flux in entropy variables.
#pragma once

#include "nsfr/equations/euler/euler.h"
#include "nsfr/equations/navier_stokes/subgrid_model.h"
#include "nsfr/equations/navier_stokes/transport.h"
#include "nsfr/equations/navier_stokes/wall_law.h"

namespace nsfr {

template <int dim>
class NavierStokes : public Euler<dim> {
public:
  static constexpr int n_viscous = dim + 1;
  static constexpr bool has_subgrid_models = true;
  template <typename T>
  using U = GasState<T, dim>;
  /// The entropy variables (u, -1) / RT of momentum and energy, or those two's viscous fluxes.
  template <typename T>
  using V = Vec<T, dim + 1>;
  /// One V for each direction.
  template <typename T>
  using Gradient = Vec<V<T>, dim>;

  NavierStokes(Parameters& parameters, Form form)
      : Euler<dim>(parameters, form), transport_(parameters), subgrid_(parameters) {}

  EquationInfo info() const { return transport_.extend(Euler<dim>::info()); }
  BoundaryCondition read_boundary(Section& section) const {
    return read_boundary_with_wall_law(section, this->settings(), transport_);
  }

  template <typename T>
  V<T> viscous_variables(const U<T>& u) const {
    // Multiplied through by ρ, for a single division.
    const Vec<T, dim> momentum = momentum_of(u);
    const T factor =
        this->inverse_gamma_minus_one * u[0] / (u[0] * u[dim + 1] - 0.5 * dot(momentum, momentum));
    return join(factor * momentum, T(-factor * u[0]));
  }

  /// Linear in the gradient, with a symmetric positive semi-definite matrix: it only dissipates.
  template <typename T>
  Gradient<T> viscous_flux(const V<T>& v, const Gradient<T>& gradient) const {
    const Flow<T> flow = flow_of(v, gradient);
    const T conduction = flow.viscosity * square(flow.thermal) *
                         (this->gamma * this->inverse_gamma_minus_one / transport_.prandtl);
    return flux_of(flow, conduction, gradient);
  }

  bool uses_subgrid_model() const { return subgrid_.kind != SubgridKind::none; }

  /// The kinematic one. `along_cell` holds ∂v/∂ξ_k, and `step` is the mean distance of nodes in ξ.
  template <typename T>
  T eddy_viscosity(const V<T>& v, const Gradient<T>& gradient, const Gradient<T>& along_cell,
                   double step, const T& filter_width) const {
    const Flow<T> flow = flow_of(v, gradient);
    const auto steps = Vec<Vec<T, dim>, dim>::from([&](int k) {
      return T(step * flow.thermal) *
             (vector_part(along_cell[k]) + along_cell[k][dim] * flow.velocity);
    });
    return subgrid_.eddy_viscosity(ResolvedFlow<T, dim>{flow.du, steps, filter_width});
  }

  /// viscous_flux(), for a gas to whose viscosity and conduction the eddies add theirs.
  template <typename T>
  Gradient<T> flux_with_eddies(const U<T>& u, const V<T>& v, const Gradient<T>& gradient,
                               const T& eddies) const {
    Flow<T> flow = flow_of(v, gradient);
    const double capacity = this->gamma * this->inverse_gamma_minus_one;
    const T added = u[0] * eddies;
    const T conduction = square(flow.thermal) * (flow.viscosity * (capacity / transport_.prandtl) +
                                                 added * (capacity / subgrid_.prandtl));
    flow.viscosity += added;
    return flux_of(flow, conduction, gradient);
  }

  /// The eddies' stress grows as the square of the gradient, so a disturbance feels it twice.
  double diffusivity_per_eddy_viscosity() const {
    return max(2 * 4. / 3, this->gamma / subgrid_.prandtl);
  }

  /// ½ ρ |ω|², τ : ∇u, μ |ω|² and 4 μ (∇·u)² / 3.
  template <typename T>
  Vec<T, 4> viscous_diagnostics(const U<T>& u, const Gradient<T>& gradient) const {
    const Flow<T> flow = flow_of(viscous_variables(u), gradient);
    T vorticity_squared(0.), dissipation(0.), divergence(0.);
    for (int d = 0; d < dim; ++d) {
      for (int i = 0; i < d; ++i)
        vorticity_squared += square(T(flow.du[d][i] - flow.du[i][d]));
      dissipation += dot(flow.stress(d), flow.du[d]);
      divergence += flow.du[d][d];
    }
    return {0.5 * u[0] * vorticity_squared, dissipation, flow.viscosity * vorticity_squared,
            (4. / 3) * flow.viscosity * square(divergence)};
  }

  /// The largest of the diffusivities of momentum and heat.
  template <typename T>
  T diffusivity(const U<T>& u) const {
    const auto w = this->primitive(u);
    const T volume = 1. / w.density;
    return max(4. / 3, this->gamma / transport_.prandtl) * volume *
           transport_.viscosity_at(T(w.pressure * volume * (1 / this->gas_constant)));
  }

  /// RT. The flux's matrix grows as its square and ∂v/∂u falls alike, which cancels only where it
  /// is uniform. A cold node beside a hot one is stiffer, by up to the square of their ratio.
  template <typename T>
  T viscous_scale(const U<T>& u) const {
    const auto w = this->primitive(u);
    return w.pressure * (1. / w.density);
  }

  /// One over that, from the viscous variables.
  template <typename T>
  T inverse_viscous_scale(const V<T>& v) const {
    return -v[dim];
  }

  // With v* and σ* from the next two functions, a boundary makes entropy at the rate
  // v·(σ* - σ) + v*·σ. At a wall that is zero, or its heat flux over its temperature.

  template <typename T>
  V<T> boundary_viscous_variables(int type, const U<T>& inside, const U<T>& data,
                                  const Vec<T, dim>& normal) const {
    // An outlet sets no temperature or shear, which would jump where the flow along a wall turns.
    if (GasBoundary{type} == GasBoundary::pressure_outlet) {
      const GasWave<T, dim> inner = this->wave_into(inside, normal);
      return viscous_variables(this->conserved(inner.at_face(inner.strength_at(data[dim + 1]))));
    }
    if (!this->is_wall(type))
      return viscous_variables(this->open_boundary_state(type, inside, data, normal));
    const V<T> v = viscous_variables(inside);
    if (GasBoundary{type} == GasBoundary::slip_wall ||
        GasBoundary{type} == GasBoundary::modelled_wall)
      return join(tangential(vector_part(v), normal), v[dim]);
    const T beta = GasBoundary{type} == GasBoundary::isothermal_wall
                       ? T(1. / (this->gas_constant * data[dim + 1]))
                       : T(-v[dim]);
    return join(beta * wall_velocity(data, normal), T(-beta));
  }

  template <typename T>
  V<T> boundary_viscous_flux(int type, const V<T>& flux, const U<T>& data,
                             const Vec<T, dim>& normal) const {
    const Vec<T, dim> traction = vector_part(flux);
    if (GasBoundary{type} == GasBoundary::slip_wall)
      return join(traction - tangential(traction, normal), T(0.));
    if (GasBoundary{type} == GasBoundary::modelled_wall)
      return join(traction + tangential(norm(normal) * momentum_of(data) - traction, normal),
                  T(norm(normal) * data[dim + 1]));
    if (GasBoundary{type} == GasBoundary::adiabatic_wall)
      return join(traction, dot(traction, wall_velocity(data, normal)));
    return flux;
  }

private:
  template <typename T>
  struct Flow {
    T thermal; ///< RT
    T viscosity;
    Vec<T, dim> velocity;
    Vec<Vec<T, dim>, dim> du; ///< du[d][i] = ∂u_i / ∂x_d

    /// Row d of τ.
    Vec<T, dim> stress(int d) const {
      T divergence = du[0][0];
      for (int i = 1; i < dim; ++i)
        divergence += du[i][i];
      Vec<T, dim> row = Vec<T, dim>::from([&](int i) -> T { return du[d][i] + du[i][d]; });
      row[d] -= (2. / 3) * divergence;
      return viscosity * row;
    }
  };

  template <typename T>
  Flow<T> flow_of(const V<T>& v, const Gradient<T>& gradient) const {
    const T thermal = -1. / v[dim];
    const Vec<T, dim> velocity = thermal * vector_part(v);
    return {thermal, transport_.viscosity_at(T(thermal * (1 / this->gas_constant))), velocity,
            Vec<Vec<T, dim>, dim>::from([&](int d) {
              return thermal * (vector_part(gradient[d]) + gradient[d][dim] * velocity);
            })};
  }

  template <typename T>
  static Gradient<T> flux_of(const Flow<T>& flow, const T& conduction,
                             const Gradient<T>& gradient) {
    return Gradient<T>::from([&](int d) {
      const Vec<T, dim> stress = flow.stress(d);
      return join(stress, T(dot(stress, flow.velocity) + conduction * gradient[d][dim]));
    });
  }

  template <typename T>
  static V<T> join(const Vec<T, dim>& vector, const T& last) {
    return V<T>::from([&](int i) { return i < dim ? vector[i] : last; });
  }
  template <typename T>
  static Vec<T, dim> vector_part(const V<T>& v) {
    return Vec<T, dim>::from([&](int d) { return v[d]; });
  }
  template <typename T>
  static Vec<T, dim> tangential(const Vec<T, dim>& vector, const Vec<T, dim>& normal) {
    return vector - (dot(vector, normal) / dot(normal, normal)) * normal;
  }
  /// The mesh does not move, so a wall can only slide along itself.
  template <typename T>
  static Vec<T, dim> wall_velocity(const U<T>& data, const Vec<T, dim>& normal) {
    return tangential(momentum_of(data), normal);
  }

  Transport transport_;
  SubgridModel subgrid_;
};

} // namespace nsfr
