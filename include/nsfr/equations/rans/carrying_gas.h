// The inviscid part of rans: the gas of Navier-Stokes, which carries ν̃ along.
#pragma once

#include "nsfr/equations/navier_stokes/navier_stokes.h"
#include "nsfr/equations/rans/carried_scalar.h"

namespace nsfr {

template <int dim>
class CarryingGas : public Law<dim, dim + 3> {
public:
  static constexpr int n_positive = Euler<dim>::n_positive;
  static constexpr int n_diagnostics = Euler<dim>::n_diagnostics;
  static constexpr bool takes_body_force = true;
  static constexpr bool has_sound = true;
  static constexpr bool has_subcell_flux = true;
  template <typename T>
  using U = Vec<T, dim + 3>;
  template <typename T>
  using Normal = Vec<T, dim>;

  CarryingGas(Parameters& parameters, Form form) : gas_(parameters, form) {}

  U<double> to_conserved(const U<double>& w) const {
    return with_last(gas_.to_conserved(without_last(w)), w[0] * w[dim + 2]);
  }
  U<double> to_primitive(const U<double>& u) const {
    return with_last(gas_.to_primitive(without_last(u)), carried_by(u));
  }

  template <typename T>
  auto positive_quantities(const U<T>& u) const {
    return gas_.positive_quantities(without_last(u));
  }
  template <typename T>
  auto velocity_and_sound(const U<T>& u) const {
    return gas_.velocity_and_sound(without_last(u));
  }
  template <typename T>
  auto diagnostics(const U<T>& u) const {
    return gas_.diagnostics(without_last(u));
  }
  template <typename T>
  U<T> body_force(const U<T>& u) const {
    return with_last(gas_.body_force(without_last(u)), 0.);
  }
  template <typename T>
  T wave_speed(const U<T>& u, const Normal<T>& normal) const {
    return gas_.wave_speed(without_last(u), normal);
  }

  // The entropy is the gas's plus ½ ε ρ ν̃². The fluxes suit any ε, and this one is so small that it
  // shows only in the last entropy variable. So no unit for ν̃ has to be chosen.

  template <typename T>
  T entropy(const U<T>& u) const {
    return gas_.entropy(without_last(u));
  }
  template <typename T>
  U<T> entropy_variables(const U<T>& u) const {
    return with_last(gas_.entropy_variables(without_last(u)), epsilon * carried_by(u));
  }
  template <typename T>
  U<T> state_of(const U<T>& v) const {
    const GasState<T, dim> u = gas_.state_of(without_last(v));
    return with_last(u, (1 / epsilon) * v[dim + 2] * u[0]);
  }

  template <typename T>
  U<T> flux(const U<T>& u, const Normal<T>& normal) const {
    const GasState<T, dim> of_gas = gas_.flux(without_last(u), normal);
    return with_last(of_gas, of_gas[0] * carried_by(u));
  }
  std::variant<CarryingRanochaFlux<dim>> volume_flux() const {
    return CarryingRanochaFlux<dim>{{gas_}};
  }
  bool uses_lax_friedrichs() const { return gas_.uses_lax_friedrichs(); }
  template <typename T>
  U<T> interface_flux(const U<T>& inside, const U<T>& outside, const Normal<T>& normal) const {
    return with_upwind_scalar(
        gas_.interface_flux(without_last(inside), without_last(outside), normal),
        carried_by(inside), carried_by(outside));
  }
  template <typename T>
  U<T> subcell_flux(const U<T>& left, const U<T>& right, const Normal<T>& normal,
                    const T& strong) const {
    return with_upwind_scalar(
        gas_.subcell_flux(without_last(left), without_last(right), normal, strong),
        carried_by(left), carried_by(right));
  }
  /// Where the condition gives no ν̃, gas that enters has that of the inside.
  template <typename T>
  U<T> boundary_flux(int type, const U<T>& inside, const U<T>& data,
                     const Normal<T>& normal) const {
    const GasBoundary kind{type};
    const T entering = kind == GasBoundary::total_inlet ? data[dim + 2]
                       : kind == GasBoundary::state || kind == GasBoundary::farfield
                           ? carried_by(data)
                           : carried_by(inside);
    return with_upwind_scalar(
        gas_.boundary_flux(type, without_last(inside), without_last(data), normal),
        carried_by(inside), entering);
  }

protected:
  const NavierStokes<dim>& gas() const { return gas_; }

private:
  static constexpr double epsilon = 0x1p-300;

  NavierStokes<dim> gas_;
};

} // namespace nsfr
