// The compressible Euler equations of an ideal gas.
#pragma once

#include <variant>

#include "nsfr/equations/euler/boundary_states.h"
#include "nsfr/equations/euler/gas_settings.h"
#include "nsfr/equations/euler/gravity.h"
#include "nsfr/equations/euler/riemann_solvers.h"
#include "nsfr/equations/euler/volume_fluxes.h"
#include "nsfr/equations/law.h"

namespace nsfr {

template <int dim>
class Euler : public Law<dim, dim + 2>, public IdealGas<dim> {
public:
  static constexpr int n_positive = 2;
  static constexpr int n_diagnostics = 3;
  static constexpr bool takes_body_force = true;
  static constexpr bool has_single_precision = true;
  static constexpr bool has_sound = true;
  static constexpr bool has_subcell_flux = true;
  static constexpr PotentialKind potential = PotentialKind::gravity;
  template <typename T>
  using U = GasState<T, dim>;
  using VolumeFlux = std::variant<RanochaFlux<dim>, ChandrashekarFlux<dim>, KennedyGruberFlux<dim>,
                                  PirozzoliFlux<dim>, CentralFlux<dim>>;

  Euler(Parameters& parameters, Form form) : Euler(GasSettings(parameters, dim, form)) {}

  const GasSettings& settings() const { return settings_; }
  EquationInfo info() const { return settings_.info(); }
  BoundaryCondition read_boundary(Section& section) const {
    return settings_.read_boundary(section, false);
  }

  U<double> to_conserved(const U<double>& w) const {
    return this->conserved(Primitive<double, dim>{w[0], momentum_of(w), w[dim + 1]});
  }
  U<double> to_primitive(const U<double>& u) const {
    const auto w = this->primitive(u);
    return gas_state(w.density, w.velocity, w.pressure);
  }

  /// From the primitive variables `w` and their gradients.
  std::vector<double> output(const U<double>& w, const U<Vec<double, dim>>& gradient) const {
    std::vector<double> values(w.entries, w.entries + dim + 2);
    const double pressure_over_density = w[dim + 1] / w[0];
    values.push_back(pressure_over_density / this->gas_constant);
    values.push_back(norm(momentum_of(w)) / sqrt(this->gamma * pressure_over_density));
    if constexpr (dim > 1) {
      const auto du = momentum_of(gradient);
      if constexpr (dim == 3)
        values.insert(values.end(), {du[2][1] - du[1][2], du[0][2] - du[2][0]});
      values.push_back(du[1][0] - du[0][1]);
      double q_criterion = 0; // ½ (|Ω|² - |S|²)
      for (int i = 0; i < dim; ++i)
        for (int j = 0; j < dim; ++j)
          q_criterion -= 0.5 * du[i][j] * du[j][i];
      values.push_back(q_criterion);
    }
    return values;
  }

  template <typename T>
  Vec<T, 2> positive_quantities(const U<T>& u) const {
    return {u[0], this->primitive(u).pressure};
  }
  template <typename T>
  std::pair<Vec<T, dim>, T> velocity_and_sound(const U<T>& u) const {
    const auto w = this->primitive(u);
    return {w.velocity, this->sound_speed(w)};
  }
  template <typename T>
  Vec<T, 3> diagnostics(const U<T>& u) const {
    const auto w = this->primitive(u);
    return {0.5 * dot(w.velocity, momentum_of(u)), w.density, w.pressure};
  }
  template <typename T>
  U<T> body_force(const U<T>& u) const {
    const auto force = Vec<T, dim>::from([&](int d) { return T(settings_.body_force[d]); });
    return gas_state(0., force, dot(force, momentum_of(u)) / u[0]);
  }

  GravityFlux<dim> nonconservative_flux() const { return {*this}; }
  template <typename T>
  U<T> lifted(const U<T>& u, const T& rise) const {
    return nonconservative_flux().thinning(u, rise) * u;
  }
  template <typename T>
  U<T> lift_flux(const U<T>& u, const T& rise, const U<T>& flux, const Vec<T, dim>& normal) const {
    const T drop = this->primitive(u).pressure * (1. - nonconservative_flux().thinning(u, rise));
    return gas_state(0., drop * normal, rise * flux[0]);
  }

  VolumeFlux volume_flux() const {
    const IdealGas<dim>& gas = *this;
    switch (settings_.volume_flux) {
      case GasVolumeFlux::ranocha:
        return RanochaFlux<dim>{{gas}};
      case GasVolumeFlux::chandrashekar:
        return ChandrashekarFlux<dim>{{gas}};
      case GasVolumeFlux::kennedy_gruber:
        return KennedyGruberFlux<dim>{{gas}};
      case GasVolumeFlux::pirozzoli:
        return PirozzoliFlux<dim>{{gas}};
      default:
        return CentralFlux<dim>{{gas}};
    }
  }

  bool uses_lax_friedrichs() const {
    return settings_.interface_flux == GasInterfaceFlux::lax_friedrichs;
  }
  template <typename T>
  U<T> interface_flux(const U<T>& inside, const U<T>& outside, const Vec<T, dim>& normal) const {
    if (settings_.interface_flux == GasInterfaceFlux::central)
      return central_flux(*this, inside, outside, normal);
    if (settings_.interface_flux == GasInterfaceFlux::hllc)
      return hllc_flux(*this, inside, outside, normal);
    if (settings_.interface_flux != GasInterfaceFlux::roe)
      return symmetric_flux(inside, outside, normal);
    const FaceMeans<T, dim> face(*this, inside, outside);
    const U<T> roe = (settings_.volume_flux == GasVolumeFlux::ranocha
                          ? RanochaFlux<dim>{{*this}}(face.a, face.b, normal, face.means)
                          : symmetric_flux(inside, outside, normal)) -
                     matrix_dissipation(*this, face, normal);
    // Across a huge jump the matrix dissipation drains the weaker side faster than any step allows.
    const T& a = face.a.half_pressure;
    const T& b = face.b.half_pressure;
    const auto is_huge = max(a, b) > 20. * min(a, b);
    return any(is_huge) ? choose(is_huge, lax_friedrichs_flux(*this, inside, outside, normal), roe)
                        : roe;
  }

  /// Leaves contacts and shear layers as sharp as they are, except by the share `strong`.
  template <typename T>
  U<T> subcell_flux(const U<T>& left, const U<T>& right, const Vec<T, dim>& normal,
                    const T& strong) const {
    const U<T> sharp = hllc_flux(*this, left, right, normal);
    if (!any(strong > T(0.)))
      return sharp;
    return sharp + strong * (hll_flux(*this, left, right, normal) - sharp);
  }

  template <typename T>
  U<T> boundary_flux(int type, const U<T>& inside, const U<T>& data,
                     const Vec<T, dim>& normal) const {
    if (is_wall(type))
      return gas_state(0., wall_pressure(inside, normal) * normal, 0.);
    if (GasBoundary{type} != GasBoundary::state)
      return this->flux(open_boundary_state(type, inside, data, normal), normal);
    // Without dissipation the data would also be forced on the waves that leave.
    if (settings_.dissipates() && !uses_lax_friedrichs())
      return interface_flux(inside, data, normal);
    return lax_friedrichs_flux(*this, inside, data, normal);
  }

protected:
  static bool is_wall(int type) { return GasBoundary{type} >= GasBoundary::slip_wall; }

  template <typename T>
  [[gnu::noinline]] U<T> open_boundary_state(int type, const U<T>& inside, const U<T>& data,
                                             const Vec<T, dim>& normal) const {
    if (GasBoundary{type} == GasBoundary::state)
      return data;
    if (GasBoundary{type} == GasBoundary::outflow)
      return inside;
    const GasWave<T, dim> inner = wave_into(inside, normal);
    if (GasBoundary{type} == GasBoundary::farfield)
      return this->conserved(farfield_state(inner, this->primitive(data)));
    if (GasBoundary{type} == GasBoundary::total_inlet)
      return this->conserved(total_inlet_state(inner, data[0], data[dim + 1], momentum_of(data)));
    return this->conserved(
        pressure_outlet_state(inner, {data[0], momentum_of(data), data[dim + 1]}));
  }

  template <typename T>
  GasWave<T, dim> wave_into(const U<T>& inside, const Vec<T, dim>& normal) const {
    return {*this, this->primitive(inside), (1. / norm(normal)) * normal};
  }

private:
  explicit Euler(const GasSettings& settings)
      : IdealGas<dim>(settings.gamma, settings.gas_constant), settings_(settings) {}

  /// Kept apart, so that the usual fluxes do not carry every volume flux in their loops.
  template <typename T>
  [[gnu::noinline, gnu::flatten]] U<T> symmetric_flux(const U<T>& inside, const U<T>& outside,
                                                      const Vec<T, dim>& normal) const {
    return std::visit(
        [&](const auto& flux) { return flux(flux.node(inside), flux.node(outside), normal); },
        volume_flux());
  }

  /// The wall makes entropy at the rate -(ρ/p) u_n (p_wall - p). With the exact pressure that is
  /// never positive, and with the inside's own it is zero.
  template <typename T>
  T wall_pressure(const U<T>& inside, const Vec<T, dim>& normal) const {
    return settings_.dissipates() ? wave_into(inside, normal).stopping_pressure()
                                  : this->primitive(inside).pressure;
  }

  GasSettings settings_;
};

} // namespace nsfr
