// Symmetric two-point fluxes for the gas. node() does the work that needs only one of the points.
//
// Nodes hold halves where that makes a mean a plain sum.
#pragma once

#include "nsfr/equations/euler/ideal_gas.h"
#include "nsfr/equations/logarithmic_mean.h"

namespace nsfr {

template <typename T, int dim>
struct LogarithmicNode {
  T density;
  Vec<T, dim> half_velocity;
  T half_pressure;
  T beta; ///< ρ / p
  T log_density;
  T log_beta;

  /// The two quantities of which the fluxes take logarithmic means.
  const T& averaged(int k) const { return k == 0 ? density : beta; }
  void take_logarithms() {
    log_density = log(density);
    log_beta = log(beta);
  }
};

/// Its "means" are the logarithmic mean of ρ, and the inverse of that of β.
template <int dim>
struct EntropyConservingFlux {
  /// Nodes within this factor of each other need no logarithms.
  static constexpr double mild_ratio = MildLogarithmicMean<double>::greatest_ratio;

  IdealGas<dim> gas;

  template <typename T>
  void set_mild_node(const GasState<T, dim>& u, LogarithmicNode<T, dim>& node) const {
    const Primitive<T, dim> w = gas.primitive(u);
    node.density = w.density;
    node.half_velocity = 0.5 * w.velocity;
    node.half_pressure = 0.5 * w.pressure;
    node.beta = w.density / w.pressure;
  }
  template <typename T>
  LogarithmicNode<T, dim> node(const GasState<T, dim>& u) const {
    LogarithmicNode<T, dim> result;
    set_mild_node(u, result);
    result.take_logarithms();
    return result;
  }

  template <typename T>
  static Vec<T, 2> means(const LogarithmicNode<T, dim>& a, const LogarithmicNode<T, dim>& b) {
    return {LogarithmicMean<T>(a.density, b.density, a.log_density, b.log_density).value(),
            LogarithmicMean<T>(a.beta, b.beta, a.log_beta, b.log_beta).inverse()};
  }
  template <typename T>
  static Vec<T, 2> mild_means(const LogarithmicNode<T, dim>& a, const LogarithmicNode<T, dim>& b) {
    return {MildLogarithmicMean<T>(a.density, b.density).value(),
            MildLogarithmicMean<T>(a.beta, b.beta).inverse()};
  }
};

/// Conserves entropy, and keeps kinetic energy and pressure equilibrium.
template <int dim>
struct RanochaFlux : EntropyConservingFlux<dim> {
  template <typename T>
  GasState<T, dim> operator()(const LogarithmicNode<T, dim>& a, const LogarithmicNode<T, dim>& b,
                              const Vec<T, dim>& normal) const {
    return (*this)(a, b, normal, this->means(a, b));
  }
  template <typename T>
  GasState<T, dim> operator()(const LogarithmicNode<T, dim>& a, const LogarithmicNode<T, dim>& b,
                              const Vec<T, dim>& normal, const Vec<T, 2>& means) const {
    const T half_speed_a = dot(a.half_velocity, normal);
    const T half_speed_b = dot(b.half_velocity, normal);
    const T mass = means[0] * (half_speed_a + half_speed_b);
    const T half_energy =
        dot(a.half_velocity, b.half_velocity) + 0.5 * this->gas.inverse_gamma_minus_one * means[1];
    const T half_work = a.half_pressure * half_speed_b + b.half_pressure * half_speed_a;
    return gas_state(
        mass,
        mass * (a.half_velocity + b.half_velocity) + (a.half_pressure + b.half_pressure) * normal,
        2. * (mass * half_energy + half_work));
  }
};

/// Conserves entropy, and keeps kinetic energy.
template <int dim>
struct ChandrashekarFlux : EntropyConservingFlux<dim> {
  template <typename T>
  GasState<T, dim> operator()(const LogarithmicNode<T, dim>& a, const LogarithmicNode<T, dim>& b,
                              const Vec<T, dim>& normal) const {
    return (*this)(a, b, normal, this->means(a, b));
  }
  template <typename T>
  GasState<T, dim> operator()(const LogarithmicNode<T, dim>& a, const LogarithmicNode<T, dim>& b,
                              const Vec<T, dim>& normal, const Vec<T, 2>& means) const {
    const Vec<T, dim> velocity = a.half_velocity + b.half_velocity;
    const T speed = dot(velocity, normal);
    const T mass = means[0] * speed;
    const T pressure = (a.density + b.density) / (a.beta + b.beta);
    const T energy =
        2. * dot(a.half_velocity, b.half_velocity) + this->gas.inverse_gamma_minus_one * means[1];
    return gas_state(mass, mass * velocity + pressure * normal, mass * energy + pressure * speed);
  }
};

template <typename T, int dim>
struct PlainNode : Primitive<T, dim> {
  T energy;   ///< total, per mass
  T enthalpy; ///< total, per mass
};

template <int dim>
struct PlainFlux {
  IdealGas<dim> gas;

  template <typename T>
  PlainNode<T, dim> node(const GasState<T, dim>& u) const {
    const Primitive<T, dim> w = gas.primitive(u);
    const T volume = 1. / u[0];
    return {w, u[dim + 1] * volume, (u[dim + 1] + w.pressure) * volume};
  }
};

/// Keeps kinetic energy. The two variants differ in how they carry the pressure work.
template <int dim, bool averages_enthalpy>
struct ProductOfMeansFlux : PlainFlux<dim> {
  template <typename T>
  GasState<T, dim> operator()(const PlainNode<T, dim>& a, const PlainNode<T, dim>& b,
                              const Vec<T, dim>& normal) const {
    const Vec<T, dim> velocity = 0.5 * (a.velocity + b.velocity);
    const T speed = dot(velocity, normal);
    const T mass = 0.5 * (a.density + b.density) * speed;
    const T pressure = 0.5 * (a.pressure + b.pressure);
    const T energy = averages_enthalpy ? T(0.5 * mass * (a.enthalpy + b.enthalpy))
                                       : T(0.5 * mass * (a.energy + b.energy) + pressure * speed);
    return gas_state(mass, mass * velocity + pressure * normal, energy);
  }
};

template <int dim>
using KennedyGruberFlux = ProductOfMeansFlux<dim, false>;
template <int dim>
using PirozzoliFlux = ProductOfMeansFlux<dim, true>;

/// The mean of the two fluxes. Differencing it is standard DG.
template <int dim>
struct CentralFlux : PlainFlux<dim> {
  template <typename T>
  GasState<T, dim> operator()(const PlainNode<T, dim>& a, const PlainNode<T, dim>& b,
                              const Vec<T, dim>& normal) const {
    const T mass_a = a.density * dot(a.velocity, normal);
    const T mass_b = b.density * dot(b.velocity, normal);
    return 0.5 *
           gas_state(mass_a + mass_b,
                     mass_a * a.velocity + mass_b * b.velocity + (a.pressure + b.pressure) * normal,
                     mass_a * a.enthalpy + mass_b * b.enthalpy);
  }
};

} // namespace nsfr
