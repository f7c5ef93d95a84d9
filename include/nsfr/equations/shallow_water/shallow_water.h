// The shallow-water equations over a bed of height b:
//   h_t + div(hu) = 0,   (hu)_t + div(hu ⊗ u) + grad(½ g h²) = -g h grad b.
// Their entropy is the energy ½ h |u|² + ½ g h², to which the kernel adds g h b.
// doc/contributing.md explains each member.
#pragma once

#include <variant>

#include "nsfr/equations/law.h"
#include "nsfr/equations/shallow_water/water_fluxes.h"
#include "nsfr/equations/shallow_water/water_settings.h"

namespace nsfr {

template <int dim>
class ShallowWater : public Law<dim, dim + 1> {
public:
  static constexpr int n_positive = 1;
  static constexpr int n_diagnostics = 2;
  static constexpr bool has_sound = true;
  static constexpr PotentialKind potential = PotentialKind::bed;
  template <typename T>
  using U = WaterState<T, dim>;

  ShallowWater(Parameters& parameters, Form form)
      : settings_(parameters, dim), form_(form), conserving_{{settings_.gravity}} {}

  EquationInfo info() const { return settings_.info(); }
  BoundaryCondition read_boundary(Section& section) const { return read_water_boundary(section); }

  U<double> to_conserved(const U<double>& w) const {
    return water_state(w[0], w[0] * vector_of(w));
  }
  U<double> to_primitive(const U<double>& u) const { return water_state(u[0], velocity(u)); }
  std::vector<double> output(const U<double>& w, const U<Vec<double, dim>>& /*gradient*/) const {
    std::vector<double> values(w.entries, w.entries + dim + 1);
    values.push_back(norm(vector_of(w)) / celerity(w));
    return values;
  }

  template <typename T>
  U<T> flux(const U<T>& u, const Vec<T, dim>& normal) const {
    const T mass = dot(vector_of(u), normal);
    return water_state(mass, mass * velocity(u) + pressure(u) * normal);
  }
  template <typename T>
  T wave_speed(const U<T>& u, const Vec<T, dim>& normal) const {
    return abs(dot(velocity(u), normal)) + celerity(u) * norm(normal);
  }

  template <typename T>
  T entropy(const U<T>& u) const {
    return kinetic_energy(u) + pressure(u);
  }
  template <typename T>
  U<T> entropy_variables(const U<T>& u) const {
    const Vec<T, dim> w = velocity(u);
    return water_state(settings_.gravity * u[0] - 0.5 * dot(w, w), w);
  }
  template <typename T>
  U<T> state_of(const U<T>& entropy_variables) const {
    const Vec<T, dim> w = vector_of(entropy_variables);
    const T height = (entropy_variables[0] + 0.5 * dot(w, w)) * (1 / settings_.gravity);
    return water_state(height, height * w);
  }
  template <typename T>
  T entropy_potential(const U<T>& u, const Vec<T, dim>& normal) const {
    return pressure(u) * dot(velocity(u), normal);
  }

  template <typename T>
  Vec<T, 1> positive_quantities(const U<T>& u) const {
    return {u[0]};
  }
  template <typename T>
  std::pair<Vec<T, dim>, T> velocity_and_sound(const U<T>& u) const {
    return {velocity(u), celerity(u)};
  }
  template <typename T>
  Vec<T, 2> diagnostics(const U<T>& u) const {
    return {kinetic_energy(u), u[0]};
  }

  std::variant<ConservingWaterFlux<dim>, CentralWaterFlux<dim>> volume_flux() const {
    if (form_ == Form::conservative)
      return CentralWaterFlux<dim>{{settings_.gravity}};
    return conserving_;
  }

  BedFlux<dim> nonconservative_flux() const {
    return {settings_.gravity, form_ == Form::conservative ? 0.5 : 0};
  }
  /// Water with the same surface and velocity over a higher bed. A step that reaches through the
  /// surface keeps a film, since the fluxes divide by the height.
  template <typename T>
  U<T> lifted(const U<T>& u, const T& rise) const {
    return T(max(T(u[0] - rise), T(1e-14 * u[0])) / u[0]) * u;
  }
  template <typename T>
  U<T> lift_flux(const U<T>& u, const T& rise, const U<T>& /*flux*/,
                 const Vec<T, dim>& normal) const {
    return water_state(T(0.), T(pressure(u) - pressure(lifted(u, rise))) * normal);
  }

  bool uses_lax_friedrichs() const { return settings_.interface_flux == WaterFlux::lax_friedrichs; }
  template <typename T>
  U<T> interface_flux(const U<T>& inside, const U<T>& outside, const Vec<T, dim>& normal) const {
    if (settings_.interface_flux == WaterFlux::central)
      return central_flux(*this, inside, outside, normal);
    return conserving_(conserving_.node(inside), conserving_.node(outside), normal);
  }

  template <typename T>
  U<T> boundary_flux(int type, const U<T>& inside, const U<T>& data,
                     const Vec<T, dim>& normal) const {
    if (WaterBoundary{type} == WaterBoundary::slip_wall)
      return water_state(T(0.), wall_pressure(inside, normal) * normal);
    if (WaterBoundary{type} == WaterBoundary::outflow)
      return flux(inside, normal);
    return lax_friedrichs_flux(*this, inside, data, normal);
  }

private:
  template <typename T>
  static Vec<T, dim> velocity(const U<T>& u) {
    return (1. / u[0]) * vector_of(u);
  }
  template <typename T>
  static T kinetic_energy(const U<T>& u) {
    return 0.5 * dot(velocity(u), vector_of(u));
  }
  /// Integrated over the depth, and divided by the water's density.
  template <typename T>
  T pressure(const U<T>& u) const {
    return 0.5 * settings_.gravity * u[0] * u[0];
  }
  template <typename T>
  T celerity(const U<T>& u) const {
    return sqrt(settings_.gravity * u[0]);
  }

  /// For water that runs into the wall, that of the Lax-Friedrichs flux against the mirror image.
  /// For water that leaves, that of the exact rarefaction, so that the wall never pulls. It makes
  /// entropy at the rate -u_n (p_wall - p): never positive, and zero for a flux without
  /// dissipation.
  template <typename T>
  T wall_pressure(const U<T>& inside, const Vec<T, dim>& normal) const {
    if (!uses_lax_friedrichs())
      return pressure(inside);
    const T speed = dot(velocity(inside), normal) / norm(normal);
    const T slowing = max(T(1. + 0.5 * speed / celerity(inside)), T(0.));
    return select(speed > T(0.),
                  T(pressure(inside) + inside[0] * speed * (2. * speed + celerity(inside))),
                  T(pressure(inside) * square(square(slowing))));
  }

  WaterSettings settings_;
  Form form_;
  ConservingWaterFlux<dim> conserving_;
};

} // namespace nsfr
