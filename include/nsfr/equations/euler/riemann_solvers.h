// The gas's interface fluxes that tell its waves apart.
#pragma once

#include "nsfr/equations/euler/volume_fluxes.h"

namespace nsfr {

/// The two sides of a face, with what both an entropy-conserving flux and its dissipation need.
template <typename T, int dim>
struct FaceMeans {
  FaceMeans(const IdealGas<dim>& gas, const GasState<T, dim>& inside,
            const GasState<T, dim>& outside) {
    using Flux = EntropyConservingFlux<dim>;
    Flux{gas}.set_mild_node(inside, a);
    Flux{gas}.set_mild_node(outside, b);
    const MildLogarithmicMean<T> density(a.density, b.density), beta(a.beta, b.beta);
    means = {density.value(), beta.inverse()};
    log_ratios = {density.log_ratio(), beta.log_ratio()};

    const auto is_far =
        max(abs(density.u), abs(beta.u)) > T((Flux::mild_ratio - 1) / (Flux::mild_ratio + 1));
    if (!any(is_far))
      return;
    a.log_density = a.log_beta = T(0.); // only their differences matter
    b.log_density = log(T(b.density / a.density));
    b.log_beta = log(T(b.beta / a.beta));
    means = choose(is_far, Flux::means(a, b), means);
    log_ratios = choose(is_far, Vec<T, 2>{b.log_density, b.log_beta}, log_ratios);
  }

  LogarithmicNode<T, dim> a, b;
  Vec<T, 2> means;
  Vec<T, 2> log_ratios; ///< the jumps of log ρ and log β
};

/// ½ R |Λ| Rᵀ [v], with the eigenvectors R scaled so that R Rᵀ is ∂u/∂v. The matrix is positive
/// semi-definite at any mean state, so subtracting this from a flux only dissipates entropy.
///
/// The eigenvectors are (1, u, ½|u|²) for the entropy wave, that plus (0, ±c n, h ± c u·n) for
/// sound, and (0, t, u·t) for shear along any tangent t. Their products with [v] are worked out
/// below.
template <typename T, int dim>
GasState<T, dim> matrix_dissipation(const IdealGas<dim>& gas, const FaceMeans<T, dim>& face,
                                    const Vec<T, dim>& normal) {
  const LogarithmicNode<T, dim>&a = face.a, &b = face.b;
  const T& inverse_beta = face.means[1];
  const Vec<T, dim> velocity = a.half_velocity + b.half_velocity;
  const Vec<T, dim> half_jump = b.half_velocity - a.half_velocity;
  const T sound = sqrt(gas.gamma * inverse_beta);
  const T enthalpy = gas.gamma * gas.inverse_gamma_minus_one * inverse_beta;
  const T area = norm(normal);
  const Vec<T, dim> unit = (1. / area) * normal;
  const T speed = dot(velocity, unit);

  const T beta_jump = b.beta - a.beta;
  const Vec<T, dim> slip = (a.beta + b.beta) * half_jump;
  const T normal_slip = dot(slip, unit);
  const T of_entropy = face.log_ratios[0] + gas.inverse_gamma_minus_one * face.log_ratios[1] -
                       0.5 * beta_jump * dot(half_jump, half_jump);
  const T of_sound = of_entropy - enthalpy * beta_jump;

  const T scale = 0.5 * area * face.means[0];
  const T ahead = abs(speed + sound) * (of_sound + sound * normal_slip);
  const T behind = abs(speed - sound) * (of_sound - sound * normal_slip);
  const T acoustic_scale = scale * (0.5 / gas.gamma);
  const T acoustic = acoustic_scale * (ahead + behind);
  const T carried = scale * abs(speed);
  const T shear = carried * inverse_beta;

  const T mass = acoustic + (1 - 1 / gas.gamma) * carried * of_entropy;
  const Vec<T, dim> push =
      shear * slip + T(acoustic_scale * sound * (ahead - behind) - shear * normal_slip) * unit;
  return gas_state(
      mass, mass * velocity + push,
      0.5 * mass * dot(velocity, velocity) + acoustic * enthalpy + dot(velocity, push));
}

/// The two sides of a face, with Davis's estimates of the outer waves' speeds.
template <typename T, int dim>
struct WaveFan {
  WaveFan(const IdealGas<dim>& gas, const GasState<T, dim>& inside, const GasState<T, dim>& outside,
          const Vec<T, dim>& normal)
      : area(norm(normal)),
        a(gas.primitive(inside)),
        b(gas.primitive(outside)),
        speed_a(dot(a.velocity, (1. / area) * normal)),
        speed_b(dot(b.velocity, (1. / area) * normal)),
        slowest(min(T(speed_a - gas.sound_speed(a)), T(speed_b - gas.sound_speed(b)))),
        fastest(max(T(speed_a + gas.sound_speed(a)), T(speed_b + gas.sound_speed(b)))) {}

  T area;
  Primitive<T, dim> a, b;
  T speed_a, speed_b, slowest, fastest;
};

/// Harten, Lax and van Leer's flux. It takes the fan for one state, and so damps contacts and
/// shear.
template <typename T, int dim>
GasState<T, dim> hll_flux(const IdealGas<dim>& gas, const GasState<T, dim>& inside,
                          const GasState<T, dim>& outside, const Vec<T, dim>& normal) {
  const WaveFan<T, dim> fan(gas, inside, outside, normal);
  const T back = min(fan.slowest, T(0.)), ahead = max(fan.fastest, T(0.));
  return (1. / (ahead - back)) *
         (ahead * gas.flux(inside, normal) - back * gas.flux(outside, normal) +
          T(fan.area * ahead * back) * (outside - inside));
}

/// Toro's HLLC flux.
template <typename T, int dim>
GasState<T, dim> hllc_flux(const IdealGas<dim>& gas, const GasState<T, dim>& inside,
                           const GasState<T, dim>& outside, const Vec<T, dim>& normal) {
  const auto [area, a, b, speed_a, speed_b, slowest, fastest] =
      WaveFan<T, dim>(gas, inside, outside, normal);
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
