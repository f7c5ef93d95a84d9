// One half of the exact Riemann problem of an ideal gas: the shock or rarefaction that runs from a
// face into the gas beside it (Toro, Riemann Solvers and Numerical Methods, chapter 4).
//
// A wave's strength is z = (p / p₀)^((γ-1)/2γ), with p₀ the pressure ahead of it and p that behind.
// So z > 1 is a shock. In a rarefaction z is the ratio of the sound speeds, and the velocity is
// linear in it.
#pragma once

#include "nsfr/equations/euler/ideal_gas.h"

namespace nsfr {

/// x^exponent for x > 0.
template <typename T>
[[gnu::noinline]] T positive_power(const T& x, double exponent) {
  return exp(exponent * log(x));
}

/// A function's value and its derivative.
template <typename T>
struct Tangent {
  T value;
  T slope;
};

/// Newton's method for the root, between `least` and `most`, of a function that rises. Without a
/// root there it ends on the nearer bound. A lane stops by itself, whatever the others do.
template <typename T, typename Function>
T rising_root(T x, const T& least, const T& most, const Function& tangent_at) {
  // The error after a step is about the square of the step.
  constexpr double small_step = std::is_same_v<Scalar<T>, float> ? 1e-4 : 1e-9;
  auto moves = x == x; // NOLINT(misc-redundant-expression): every lane that holds a number
  for (int iteration = 0; iteration < 50 && any(moves); ++iteration) {
    const Tangent<T> at_x = tangent_at(x);
    const T next = min(max(T(x - at_x.value / at_x.slope), least), most);
    const auto moved = abs(next - x) > small_step * (next + 1e-2);
    x = select(moves, next, x);
    moves = moves && moved;
  }
  return x;
}

template <typename T, int dim>
struct GasWave {
  IdealGas<dim> gas;
  Primitive<T, dim> ahead;
  Vec<T, dim> unit; ///< the normal out of the gas, of length 1
  T speed = dot(ahead.velocity, unit);
  T sound = gas.sound_speed(ahead);

  double exponent() const { return (gas.gamma - 1) / (2 * gas.gamma); }
  T strength_at(const T& pressure) const {
    return positive_power(T(pressure / ahead.pressure), exponent());
  }
  T pressure_ratio(const T& z) const { return positive_power(z, 1 / exponent()); }
  /// Stands for a vacuum, and keeps every quantity finite.
  T least_strength() const {
    return T(std::pow(std::is_same_v<Scalar<T>, float> ? 1e-15 : 1e-40, exponent()));
  }

  /// The normal velocity behind the wave, and its derivative by z.
  Tangent<T> speed_behind(const T& z, const T& ratio) const {
    const double gamma = gas.gamma;
    const T mach_squared = shock_mach_squared(ratio);
    const T scale = sound / (gamma * sqrt(mach_squared));
    const T shock_slope = scale * ratio / (exponent() * z) *
                          (1. - (gamma + 1) / (4 * gamma) * (ratio - 1.) / mach_squared);
    const T fan_slope = 2 * gas.inverse_gamma_minus_one * sound;
    const auto is_shock = z > T(1.);
    return {speed - select(is_shock, T(scale * (ratio - 1.)), T(fan_slope * (z - 1.))),
            -select(is_shock, shock_slope, fan_slope)};
  }
  Tangent<T> speed_behind(const T& z) const { return speed_behind(z, pressure_ratio(z)); }

  /// The gas that the wave leaves on the face. A flow that is faster than the wave sweeps it out,
  /// and a rarefaction that straddles the face leaves its sonic point there: the flow chokes.
  Primitive<T, dim> at_face(const T& strength) const {
    const double gamma = gas.gamma;
    const T one(1.);
    const T sonic = (2. + (gamma - 1) * speed / sound) * (1 / (gamma + 1));
    const T mach_squared = max(shock_mach_squared(pressure_ratio(strength)), one);
    const auto is_swept_out = speed >= sound * sqrt(mach_squared);
    const T z = select(is_swept_out, one, select(speed < sound, max(strength, sonic), strength));
    const T ratio = pressure_ratio(z);
    const T compression = select(
        z > one, T(((gamma + 1) * ratio + (gamma - 1)) / ((gamma - 1) * ratio + (gamma + 1))),
        T(ratio / (z * z)));
    return {compression * ahead.density,
            ahead.velocity + T(speed_behind(z, ratio).value - speed) * unit,
            ratio * ahead.pressure};
  }

  /// Behind the wave that brings the gas to rest. A gas that leaves too fast leaves a vacuum.
  T stopping_pressure() const {
    const T half_jump = 0.25 * (gas.gamma + 1) * speed;
    const T shock = ahead.density * speed * (half_jump + sqrt(square(half_jump) + square(sound)));
    const T z = max(T(1. + 0.5 * (gas.gamma - 1) * speed / sound), least_strength());
    return select(speed > T(0.), T(ahead.pressure + shock), T(ahead.pressure * pressure_ratio(z)));
  }

private:
  T shock_mach_squared(const T& ratio) const {
    return 1. + (gas.gamma + 1) / (2 * gas.gamma) * (ratio - 1.);
  }
};

} // namespace nsfr
