// The gas on an open boundary: the exact solution, on the face, of the Riemann problem between the
// inside and an outside of which the condition gives a part.
//
// The inside answers through one wave. The condition fixes that wave's strength, and with it the
// pressure and the normal velocity behind it. If that velocity points out, the face has the inside
// gas; otherwise it has the gas that the condition lets in. Nothing flows where the two meet, so
// the flux is continuous. doc/boundaries.md describes each regime.
#pragma once

#include "nsfr/equations/euler/gas_wave.h"

namespace nsfr {

/// The outside is given in full, and answers with a wave of its own.
template <typename T, int dim>
Primitive<T, dim> farfield_state(const GasWave<T, dim>& inner, const Primitive<T, dim>& far) {
  const IdealGas<dim>& gas = inner.gas;
  const GasWave<T, dim> outer{gas, far, -1. * inner.unit};
  const T pressure_factor = inner.ahead.pressure / far.pressure;
  const T strength_factor = outer.strength_at(inner.ahead.pressure);
  const T approach = inner.speed + outer.speed;

  // Two rarefactions are exact for a weak wave to second order, but overstate a strong shock. That
  // slows the gas by at least (√p - √p₀) / √(γρ), which bounds the pressure.
  const T of_fans = (inner.sound + outer.sound + 0.5 * (gas.gamma - 1) * approach) /
                    (inner.sound + strength_factor * outer.sound);
  const T root_bound = (gas.gamma * approach + inner.sound + outer.sound) /
                       (inner.sound + sqrt(pressure_factor) * outer.sound);
  const T bound = max(square(root_bound), max(T(1.), T(1. / pressure_factor)));
  const T most = 1.01 * positive_power(bound, inner.exponent());
  const T least = inner.least_strength();

  const T z = rising_root(min(max(of_fans, least), most), least, most, [&](const T& guess) {
    const T ratio = inner.pressure_ratio(guess);
    const Tangent<T> a = inner.speed_behind(guess, ratio);
    const Tangent<T> b = outer.speed_behind(strength_factor * guess, pressure_factor * ratio);
    return Tangent<T>{-(a.value + b.value), -(a.slope + strength_factor * b.slope)};
  });
  const auto leaves = inner.speed_behind(z).value >= outer.speed_behind(strength_factor * z).value;
  const GasWave<T, dim> upwind{gas, choose(leaves, inner.ahead, far),
                               choose(leaves, inner.unit, outer.unit)};
  return upwind.at_face(select(leaves, z, T(strength_factor * z)));
}

/// The gas that the inside draws in. It comes along the unit vector `along` with the given density,
/// pressure and Mach number, and then speeds up without loss, until it crosses the face as fast as
/// sound.
template <typename T, int dim>
Primitive<T, dim> drawn_in(const GasWave<T, dim>& inner, const T& density, const T& pressure,
                           const T& mach, const Vec<T, dim>& along) {
  const IdealGas<dim>& gas = inner.gas;
  const T sound = sqrt(gas.gamma * pressure / density);
  const T cosine = max(T(-dot(along, inner.unit)), T(1e-12));
  const T inward_sound = sound * cosine;
  const T strength = inner.strength_at(pressure);

  // At q times the first sound speed, sound speed and strength have fallen to √(total - h q²).
  const double h = 0.5 * (gas.gamma - 1);
  const T total = 1. + h * mach * mach;
  const T fastest = max(sqrt(total / (max(square(cosine), T(1e-3)) + h)), mach);
  const T unhindered = -inner.speed_behind(strength).value / inward_sound;
  const T q = rising_root(min(max(unhindered, mach), fastest), mach, fastest, [&](const T& guess) {
    const T cooling = sqrt(total - h * guess * guess);
    const Tangent<T> behind = inner.speed_behind(strength * cooling);
    return Tangent<T>{behind.value + inward_sound * guess,
                      inward_sound - behind.slope * strength * h * guess / cooling};
  });
  const T cooling_squared = total - h * q * q;
  const T expansion = positive_power(cooling_squared, gas.inverse_gamma_minus_one);
  return {expansion * density, T(q * sound) * along, expansion * cooling_squared * pressure};
}

/// Gas leaves into the pressure of `outside`, and gas that flows back in comes from there. It must
/// pay with pressure for any speed that it has not had outside, or a jet could feed itself.
/// Where the case's Initial has no value, the density is zero, and stands for the inside's entropy.
template <typename T, int dim>
Primitive<T, dim> pressure_outlet_state(const GasWave<T, dim>& inner,
                                        const Primitive<T, dim>& outside) {
  const T z = inner.strength_at(outside.pressure);
  const T speed = inner.speed_behind(z).value;
  Primitive<T, dim> leaving = inner.at_face(z);
  if (!any(speed < T(0.)))
    return leaving;

  const T density = select(outside.density > T(0.), outside.density, leaving.density);
  const T outside_speed = dot(outside.velocity, inner.unit);
  const T mach = max(T(-max(speed, outside_speed)), T(0.)) /
                 sqrt(inner.gas.gamma * outside.pressure / density);
  Primitive<T, dim> entering = drawn_in(inner, density, outside.pressure, mach, -1. * inner.unit);
  entering.velocity += outside.velocity - outside_speed * inner.unit;
  return choose(speed < T(0.), entering, leaving);
}

/// A reservoir of gas at rest. Gas leaves it along `direction`, or along the normal if that is
/// zero. Gas that flows back into it meets its pressure.
template <typename T, int dim>
Primitive<T, dim> total_inlet_state(const GasWave<T, dim>& inner, const T& total_pressure,
                                    const T& total_temperature, const Vec<T, dim>& direction) {
  const Vec<T, dim> heading =
      choose(dot(direction, direction) > T(0.), direction, -1. * inner.unit);
  const T density = total_pressure / (inner.gas.gas_constant * total_temperature);
  const T z = inner.strength_at(total_pressure);
  return choose(inner.speed_behind(z).value < T(0.),
                drawn_in(inner, density, total_pressure, T(0.), (1. / norm(heading)) * heading),
                inner.at_face(z));
}

} // namespace nsfr
