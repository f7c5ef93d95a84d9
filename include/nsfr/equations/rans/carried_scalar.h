// A gas that carries a scalar φ along. Its state is the gas's, and then ρφ.
#pragma once

#include "nsfr/equations/euler/volume_fluxes.h"

namespace nsfr {

template <typename T, int n>
Vec<T, n - 1> without_last(const Vec<T, n>& values) {
  return Vec<T, n - 1>::from([&](int i) { return values[i]; });
}

template <typename T, int n>
Vec<T, n + 1> with_last(const Vec<T, n>& values, const typename Vec<T, n>::Entry& last) {
  return Vec<T, n + 1>::from([&](int i) { return i < n ? values[i] : last; });
}

/// φ, from a state.
template <typename T, int n>
T carried_by(const Vec<T, n>& u) {
  return u[n - 1] * (1. / u[0]);
}

/// Completes a flux of the gas: its mass flux takes φ from the side from which it comes.
template <typename T, int n>
Vec<T, n + 1> with_upwind_scalar(const Vec<T, n>& flux, const T& inside, const T& outside) {
  return with_last(flux, flux[0] * select(flux[0] > T(0.), inside, outside));
}

// In the two-point fluxes the mass flux takes the mean of φ, which conserves ρφ².

template <int dim>
struct CarryingRanochaFlux : EntropyConservingFlux<dim> {
  template <typename T>
  struct Node : LogarithmicNode<T, dim> {
    T half_scalar;
  };

  template <typename T>
  void set_mild_node(const Vec<T, dim + 3>& u, Node<T>& result) const {
    EntropyConservingFlux<dim>::set_mild_node(without_last(u), result);
    result.half_scalar = 0.5 * carried_by(u);
  }
  template <typename T>
  Node<T> node(const Vec<T, dim + 3>& u) const {
    Node<T> result;
    set_mild_node(u, result);
    result.take_logarithms();
    return result;
  }

  template <typename T>
  Vec<T, dim + 3> operator()(const Node<T>& a, const Node<T>& b, const Vec<T, dim>& normal) const {
    return (*this)(a, b, normal, this->means(a, b));
  }
  template <typename T>
  Vec<T, dim + 3> operator()(const Node<T>& a, const Node<T>& b, const Vec<T, dim>& normal,
                             const Vec<T, 2>& means) const {
    const GasState<T, dim> flux = RanochaFlux<dim>{{this->gas}}(a, b, normal, means);
    return with_last(flux, flux[0] * (a.half_scalar + b.half_scalar));
  }
};

} // namespace nsfr
