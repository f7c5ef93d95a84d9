// Eddy viscosities, which stand for the eddies that the mesh cannot hold (doc/les.md).
//
// None is ever negative, so the viscous terms still only dissipate.
#pragma once

#include "nsfr/base/parameters.h"
#include "nsfr/base/vec.h"

namespace nsfr {

enum class SubgridKind { none, smagorinsky, wale, vreman };

/// The velocity around one point, as far as the mesh resolves it.
template <typename T, int dim>
struct ResolvedFlow {
  using Tensor = Vec<Vec<T, dim>, dim>;

  Tensor gradient; ///< gradient[d][i] = ∂u_i / ∂x_d
  /// steps[k] is the change of u over the mean distance between nodes, in the cell's direction k.
  Tensor steps;
  T width; ///< of the filter, Δ
};

struct SubgridModel {
  explicit SubgridModel(Parameters& parameters);

  /// The kinematic one. It needs a `kind` other than none.
  template <typename T, int dim>
  T eddy_viscosity(const ResolvedFlow<T, dim>& flow) const {
    // The gradient times Δ is a velocity, whose powers fit a float in any unit of length.
    const auto g = ResolvedFlow<T, dim>::Tensor::from(
        [&](int d) -> Vec<T, dim> { return flow.width * flow.gradient[d]; });
    if (kind == SubgridKind::vreman)
      return constant * flow.width * vreman(g, flow.steps);
    return square(constant) * flow.width * (kind == SubgridKind::wale ? wale(g) : smagorinsky(g));
  }

  SubgridKind kind = SubgridKind::none;
  double constant = 0;
  double prandtl = 0;

private:
  /// A float cannot safely be divided by less.
  static constexpr double least_divisor = 1e-30;

  /// S : S, for the symmetric part S of g.
  template <typename T, int dim>
  static T symmetric_square(const Vec<Vec<T, dim>, dim>& g) {
    T diagonal = square(g[0][0]), others(0.);
    for (int i = 1; i < dim; ++i) {
      diagonal += square(g[i][i]);
      for (int j = 0; j < i; ++j)
        others += square(T(g[i][j] + g[j][i]));
    }
    return diagonal + 0.5 * others;
  }

  /// √(2 S : S). Smagorinsky, Mon. Weather Rev. 91 (1963).
  template <typename T, int dim>
  static T smagorinsky(const Vec<Vec<T, dim>, dim>& g) {
    return sqrt(T(2. * symmetric_square(g)));
  }

  /// (D : D)^(3/2) / ((S : S)^(5/2) + (D : D)^(5/4)), where D is the symmetric part of g² without
  /// its trace. Nicoud and Ducros, Flow Turbul. Combust. 62 (1999).
  template <typename T, int dim>
  static T wale(const Vec<Vec<T, dim>, dim>& g) {
    auto squared = Vec<Vec<T, dim>, dim>::from([&](int i) {
      Vec<T, dim> row = g[i][0] * g[0];
      for (int k = 1; k < dim; ++k)
        row += g[i][k] * g[k];
      return row;
    });
    T third = squared[0][0];
    for (int i = 1; i < dim; ++i)
      third += squared[i][i];
    third = (1. / 3) * third;
    for (int i = 0; i < dim; ++i)
      squared[i][i] -= third;
    T d_squared = symmetric_square(squared);
    if constexpr (dim < 3) // a flow in fewer dimensions is one in three that does not vary in all
      d_squared += (3. - dim) * square(third);

    const T d = sqrt(d_squared), s = symmetric_square(g);
    const T scale = 1. / (d + s);
    const T d_share = square(T(scale * d)), s_share = square(T(scale * s));
    return select(d + s > T(least_divisor),
                  T(d * d_share / (s_share * sqrt(s) + d_share * sqrt(d))), T(0.));
  }

  /// √(B / g : g). Vreman, Phys. Fluids 16 (2004). His B is the sum of the squares of the 2 × 2
  /// minors of `steps`. Written so, rounding cannot make it negative.
  template <typename T, int dim>
  static T vreman(const Vec<Vec<T, dim>, dim>& g, const Vec<Vec<T, dim>, dim>& steps) {
    T size = dot(g[0], g[0]), minors(0.);
    for (int k = 1; k < dim; ++k) {
      size += dot(g[k], g[k]);
      for (int l = 0; l < k; ++l)
        minors += area_squared(steps[k], steps[l]);
    }
    return select(size > T(least_divisor), T(sqrt(T(minors / size))), T(0.));
  }

  /// |a × b|²
  template <typename T, int dim>
  static T area_squared(const Vec<T, dim>& a, const Vec<T, dim>& b) {
    T sum(0.);
    for (int i = 1; i < dim; ++i)
      for (int j = 0; j < i; ++j)
        sum += square(T(a[i] * b[j] - a[j] * b[i]));
    return sum;
  }
};

} // namespace nsfr
