// The variables and the two-point fluxes of shallow water.
#pragma once

#include <utility>

#include "nsfr/base/vec.h"

namespace nsfr {

/// The height and a vector: the momentum hu in a conserved state, the velocity in a primitive one.
template <typename T, int dim>
using WaterState = Vec<T, dim + 1>;

template <typename T, int dim>
WaterState<T, dim> water_state(const T& first, const Vec<T, dim>& vector) {
  return WaterState<T, dim>::from([&](int i) -> T { return i == 0 ? first : vector[i - 1]; });
}

template <typename T, int n>
Vec<T, n - 1> vector_of(const Vec<T, n>& state) {
  return Vec<T, n - 1>::from([&](int d) { return state[d + 1]; });
}

template <typename T, int dim>
struct WaterNode {
  T height;
  Vec<T, dim> velocity;
};

/// With one node on both sides, each two-point flux is the physical one.
template <int dim>
struct WaterVolumeFlux {
  double gravity;

  template <typename T>
  WaterNode<T, dim> node(const WaterState<T, dim>& u) const {
    return {u[0], (1. / u[0]) * vector_of(u)};
  }
};

/// Conserves entropy: {hu}·n, and that times {u} plus ½ g h_a h_b n, where {} is the mean.
template <int dim>
struct ConservingWaterFlux : WaterVolumeFlux<dim> {
  template <typename T>
  WaterState<T, dim> operator()(const WaterNode<T, dim>& a, const WaterNode<T, dim>& b,
                                const Vec<T, dim>& normal) const {
    const T mass = 0.5 * (a.height * dot(a.velocity, normal) + b.height * dot(b.velocity, normal));
    const T pressure = 0.5 * this->gravity * a.height * b.height;
    return water_state(mass, (0.5 * mass) * (a.velocity + b.velocity) + pressure * normal);
  }
};

/// The mean of the two physical fluxes, which gives the conservative form.
template <int dim>
struct CentralWaterFlux : WaterVolumeFlux<dim> {
  template <typename T>
  WaterState<T, dim> operator()(const WaterNode<T, dim>& a, const WaterNode<T, dim>& b,
                                const Vec<T, dim>& normal) const {
    const ConservingWaterFlux<dim> flux{{this->gravity}};
    return 0.5 * (flux(a, a, normal) + flux(b, b, normal));
  }
};

/// The bed's push -g h ∇b. In a lake at rest it turns the pressure in the volume flux into each
/// node's own. With the conserving flux it also conserves energy (Wintermeyer et al., J. Comput.
/// Phys. 340, 2017).
template <int dim>
struct BedFlux {
  double gravity;
  double other_share; ///< of the other node in the height: 0, or ½ with the central flux

  template <typename T>
  T node(const WaterState<T, dim>& u) const {
    return u[0];
  }
  /// What `a` and what `b` add to the flux between them, if the bed is higher at b by `rise`.
  template <typename T>
  std::pair<WaterState<T, dim>, WaterState<T, dim>> operator()(const T& a, const T& b,
                                                               const T& rise,
                                                               const Vec<T, dim>& normal) const {
    const T push = 0.5 * gravity * rise;
    const T shift = other_share * (b - a);
    return {water_state(T(0.), T(push * (a + shift)) * normal),
            water_state(T(0.), T(push * (shift - b)) * normal)};
  }
};

} // namespace nsfr
