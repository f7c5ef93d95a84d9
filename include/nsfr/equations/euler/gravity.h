// The force -ρ ∇φ of a potential φ on a gas, and its work, as a two-point term.
//
// It makes no entropy. In an isothermal atmosphere, where [log ρ] = -β [φ] with β = ρ / p, it turns
// the mean pressure of a pair into each node's own, so that nothing moves. Both follow from the
// density that Waruszewski et al. chose (J. Comput. Phys. 468, 2022).
#pragma once

#include <utility>

#include "nsfr/equations/euler/ideal_gas.h"
#include "nsfr/equations/logarithmic_mean.h"

namespace nsfr {

template <int dim>
struct GravityFlux {
  template <typename T>
  struct Node {
    T density;
    Vec<T, dim> velocity;
    T beta;
    T inverse_beta;
  };

  IdealGas<dim> gas;

  template <typename T>
  Node<T> node(const GasState<T, dim>& u) const {
    const Primitive<T, dim> w = gas.primitive(u);
    return {w.density, w.velocity, w.density / w.pressure, w.pressure * (1. / w.density)};
  }

  /// What `a` and what `b` add to the flux between them, if the potential is higher at b by `rise`.
  template <typename T>
  std::pair<GasState<T, dim>, GasState<T, dim>> operator()(const Node<T>& a, const Node<T>& b,
                                                           const T& rise,
                                                           const Vec<T, dim>& normal) const {
    const T weight = 0.25 * rise * logarithmic_mean(a.density, b.density);
    const T push = weight * (a.beta + b.beta);
    const T work = weight * dot(a.velocity + b.velocity, normal);
    return {gas_state(0., T(push * a.inverse_beta) * normal, work),
            gas_state(0., T(-push * b.inverse_beta) * normal, -work)};
  }

  /// The factor by which density and pressure fall over `rise` at this state's temperature.
  template <typename T>
  T thinning(const GasState<T, dim>& u, const T& rise) const {
    constexpr double largest_exponent = 30; // so that single precision does not overflow
    const T exponent = -rise * u[0] / gas.primitive(u).pressure;
    return exp(max(T(-largest_exponent), min(exponent, T(largest_exponent))));
  }
};

} // namespace nsfr
