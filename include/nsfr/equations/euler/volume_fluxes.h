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

  LogarithmicMean<T> mean_density(const LogarithmicNode& b) const {
    return {density, b.density, log_density, b.log_density};
  }
  LogarithmicMean<T> mean_beta(const LogarithmicNode& b) const {
    return {beta, b.beta, log_beta, b.log_beta};
  }
};

template <int dim>
struct EntropyConservingFlux {
  IdealGas<dim> gas;

  template <typename T>
  LogarithmicNode<T, dim> node(const GasState<T, dim>& u) const {
    const Primitive<T, dim> w = gas.primitive(u);
    const T beta = w.density / w.pressure;
    return {w.density, 0.5 * w.velocity, 0.5 * w.pressure, beta, log(w.density), log(beta)};
  }
  /// Only differences of logarithms matter, so two nodes that meet no others need half as many.
  template <typename T>
  std::pair<LogarithmicNode<T, dim>, LogarithmicNode<T, dim>> node_pair(
      const GasState<T, dim>& a, const GasState<T, dim>& b) const {
    std::pair nodes(node(a), node(b));
    nodes.first.log_density = nodes.first.log_beta = T(0.);
    nodes.second.log_density = log(T(b[0] * (1. / a[0])));
    nodes.second.log_beta = log(T(nodes.second.beta / nodes.first.beta));
    return nodes;
  }
};

/// Conserves entropy, and keeps kinetic energy and pressure equilibrium.
template <int dim>
struct RanochaFlux : EntropyConservingFlux<dim> {
  template <typename T>
  GasState<T, dim> operator()(const LogarithmicNode<T, dim>& a, const LogarithmicNode<T, dim>& b,
                              const Vec<T, dim>& normal) const {
    const T half_speed_a = dot(a.half_velocity, normal);
    const T half_speed_b = dot(b.half_velocity, normal);
    const T mass = a.mean_density(b).value() * (half_speed_a + half_speed_b);
    const T half_energy = dot(a.half_velocity, b.half_velocity) +
                          0.5 * this->gas.inverse_gamma_minus_one * a.mean_beta(b).inverse();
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
    const Vec<T, dim> velocity = a.half_velocity + b.half_velocity;
    const T speed = dot(velocity, normal);
    const T mass = a.mean_density(b).value() * speed;
    const T pressure = (a.density + b.density) / (a.beta + b.beta);
    const T energy = 2. * dot(a.half_velocity, b.half_velocity) +
                     this->gas.inverse_gamma_minus_one * a.mean_beta(b).inverse();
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
