// The ideal gas: its variables, flux and entropy.
#pragma once

#include "nsfr/base/vec.h"

namespace nsfr {

/// Density, momentum and total energy per volume; or whatever pairs with them.
template <typename T, int dim>
using GasState = Vec<T, dim + 2>;

template <typename T, int dim>
GasState<T, dim> gas_state(const typename Vec<T, dim>::Entry& mass, const Vec<T, dim>& momentum,
                           const typename Vec<T, dim>::Entry& energy) {
  return GasState<T, dim>::from([&](int i) {
    return i == 0 ? mass : i <= dim ? momentum[i - 1] : energy;
  });
}

template <typename T, int n>
Vec<T, n - 2> momentum_of(const Vec<T, n>& u) {
  return Vec<T, n - 2>::from([&](int d) { return u[1 + d]; });
}

template <typename T, int dim>
struct Primitive {
  T density;
  Vec<T, dim> velocity;
  T pressure;
};

template <typename Mask, typename T, int dim>
Primitive<T, dim> choose(const Mask& condition, const Primitive<T, dim>& a,
                         const Primitive<T, dim>& b) {
  return {select(condition, a.density, b.density), choose(condition, a.velocity, b.velocity),
          select(condition, a.pressure, b.pressure)};
}

template <int dim>
struct IdealGas {
  double gamma = 1.4;
  double gas_constant = 1;
  double inverse_gamma_minus_one = 2.5;

  IdealGas() = default;
  IdealGas(double gamma_value, double constant)
      : gamma(gamma_value), gas_constant(constant), inverse_gamma_minus_one(1 / (gamma - 1)) {}

  template <typename T>
  Primitive<T, dim> primitive(const GasState<T, dim>& u) const {
    const Vec<T, dim> momentum = momentum_of(u);
    const Vec<T, dim> velocity = (1. / u[0]) * momentum;
    return {u[0], velocity, (gamma - 1) * (u[dim + 1] - 0.5 * dot(momentum, velocity))};
  }

  template <typename T>
  GasState<T, dim> conserved(const Primitive<T, dim>& w) const {
    const Vec<T, dim> momentum = w.density * w.velocity;
    return gas_state(w.density, momentum,
                     inverse_gamma_minus_one * w.pressure + 0.5 * dot(momentum, w.velocity));
  }

  template <typename T>
  T sound_speed_squared(const Primitive<T, dim>& w) const {
    return gamma * w.pressure / w.density;
  }
  template <typename T>
  T sound_speed(const Primitive<T, dim>& w) const {
    return sqrt(sound_speed_squared(w));
  }

  template <typename T>
  GasState<T, dim> flux(const GasState<T, dim>& u, const Vec<T, dim>& normal) const {
    const Primitive<T, dim> w = primitive(u);
    const T speed = dot(w.velocity, normal);
    return gas_state(u[0] * speed, speed * momentum_of(u) + w.pressure * normal,
                     (u[dim + 1] + w.pressure) * speed);
  }

  template <typename T>
  T wave_speed(const GasState<T, dim>& u, const Vec<T, dim>& normal) const {
    const Primitive<T, dim> w = primitive(u);
    // The reciprocal is that of primitive(), so the compiler divides only once.
    return abs(dot(w.velocity, normal)) +
           sqrt(gamma * dot(normal, normal) * (1. / u[0]) * w.pressure);
  }

  /// s = log(p / ρ^γ)
  template <typename T>
  T specific_entropy(const Primitive<T, dim>& w) const {
    return log(w.pressure) - gamma * log(w.density);
  }

  /// -ρ s / (γ - 1)
  template <typename T>
  T entropy(const GasState<T, dim>& u) const {
    return -inverse_gamma_minus_one * u[0] * specific_entropy(primitive(u));
  }

  /// The derivative of entropy() by the state.
  template <typename T>
  GasState<T, dim> entropy_variables(const GasState<T, dim>& u) const {
    const Primitive<T, dim> w = primitive(u);
    const T beta = w.density / w.pressure;
    return gas_state(inverse_gamma_minus_one * (gamma - specific_entropy(w)) -
                         0.5 * beta * dot(w.velocity, w.velocity),
                     beta * w.velocity, -beta);
  }

  /// ψ = v·f less the flux of entropy.
  template <typename T>
  T entropy_potential(const GasState<T, dim>& u, const Vec<T, dim>& normal) const {
    return dot(momentum_of(u), normal);
  }

  /// The inverse of entropy_variables(); NaN where `v` belongs to no state.
  template <typename T>
  GasState<T, dim> state_of(const GasState<T, dim>& v) const {
    const T beta = -v[dim + 1];
    const T inverse_beta = 1. / beta;
    const Vec<T, dim> velocity = inverse_beta * momentum_of(v);
    const T density = exp(v[0] + 0.5 * dot(velocity, momentum_of(v)) -
                          inverse_gamma_minus_one * (gamma + log(beta)));
    return conserved(Primitive<T, dim>{density, velocity, density * inverse_beta});
  }
};

} // namespace nsfr
