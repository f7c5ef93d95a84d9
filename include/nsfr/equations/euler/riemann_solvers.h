// The gas's interface fluxes that resolve contact and shear waves.
#pragma once

#include "nsfr/equations/euler/volume_fluxes.h"

namespace nsfr {

/// ½ R |Λ| Rᵀ [v], with the eigenvectors R scaled so that R Rᵀ is ∂u/∂v. The matrix is positive
/// semi-definite at any mean state, so subtracting this from a flux only dissipates entropy.
template <typename T, int dim>
GasState<T, dim> matrix_dissipation(const IdealGas<dim>& gas, const LogarithmicNode<T, dim>& a,
                                    const LogarithmicNode<T, dim>& b, const Vec<T, dim>& normal) {
  const T density = a.mean_density(b).value();
  const T inverse_beta = a.mean_beta(b).inverse();
  const Vec<T, dim> velocity = a.half_velocity + b.half_velocity;
  const T sound = sqrt(gas.gamma * inverse_beta);
  const T kinetic = 0.5 * dot(velocity, velocity);
  const T enthalpy = gas.gamma * gas.inverse_gamma_minus_one * inverse_beta + kinetic;

  const T area = norm(normal);
  const Vec<T, dim> unit = (1. / area) * normal;
  const T speed = dot(velocity, unit);
  const Vec<T, dim> half_flow_a = a.beta * a.half_velocity, half_flow_b = b.beta * b.half_velocity;
  const GasState<T, dim> jump = gas_state(
      b.log_density - a.log_density + gas.inverse_gamma_minus_one * (b.log_beta - a.log_beta) -
          2. * (dot(half_flow_b, b.half_velocity) - dot(half_flow_a, a.half_velocity)),
      2. * (half_flow_b - half_flow_a), a.beta - b.beta);

  const auto wave = [&](const T& wave_speed, const T& scale, const GasState<T, dim>& shape) {
    return (abs(wave_speed) * scale * dot(shape, jump)) * shape;
  };
  const T acoustic_scale = density * (0.5 / gas.gamma);
  const GasState<T, dim> waves =
      wave(speed - sound, acoustic_scale,
           gas_state(1., velocity - sound * unit, enthalpy - sound * speed)) +
      wave(speed + sound, acoustic_scale,
           gas_state(1., velocity + sound * unit, enthalpy + sound * speed)) +
      wave(speed, density * (1 - 1 / gas.gamma), gas_state(1., velocity, kinetic));

  // All shear waves at once, without choosing tangents.
  const Vec<T, dim> slip = momentum_of(jump) + jump[dim + 1] * velocity;
  const Vec<T, dim> shear = (abs(speed) * density * inverse_beta) * (slip - dot(slip, unit) * unit);
  return (0.5 * area) * (waves + gas_state(0., shear, dot(velocity, shear)));
}

/// Toro's HLLC flux, with Davis's estimates of the outer waves' speeds.
template <typename T, int dim>
GasState<T, dim> hllc_flux(const IdealGas<dim>& gas, const GasState<T, dim>& inside,
                           const GasState<T, dim>& outside, const Vec<T, dim>& normal) {
  const T area = norm(normal);
  const Vec<T, dim> unit = (1. / area) * normal;
  const Primitive<T, dim> a = gas.primitive(inside);
  const Primitive<T, dim> b = gas.primitive(outside);
  const T speed_a = dot(a.velocity, unit);
  const T speed_b = dot(b.velocity, unit);
  const T slowest = min(T(speed_a - gas.sound_speed(a)), T(speed_b - gas.sound_speed(b)));
  const T fastest = max(T(speed_a + gas.sound_speed(a)), T(speed_b + gas.sound_speed(b)));
  const T mass_a = a.density * (slowest - speed_a);
  const T mass_b = b.density * (fastest - speed_b);
  const T contact =
      (b.pressure - a.pressure + mass_a * speed_a - mass_b * speed_b) / (mass_a - mass_b);

  // The face lies on one side of the contact; only that side's star state is needed.
  const auto is_inside = contact >= T(0.);
  const GasState<T, dim> u = choose(is_inside, inside, outside);
  const Primitive<T, dim> w = choose(is_inside, a, b);
  const T speed = select(is_inside, speed_a, speed_b);
  const T outer = select(is_inside, slowest, fastest);
  const T mass = select(is_inside, mass_a, mass_b);
  const T crossing = select(is_inside, min(slowest, T(0.)), max(fastest, T(0.)));
  // The flux is that of u, plus `crossing` times the step from u to the star state.
  const T factor = crossing * (contact - speed) / (outer - contact);
  const T carried = area * (speed + factor);
  return gas_state(carried * u[0], carried * momentum_of(u) + (w.pressure + factor * mass) * normal,
                   carried * (u[dim + 1] + w.pressure) + area * factor * mass * contact);
}

} // namespace nsfr
