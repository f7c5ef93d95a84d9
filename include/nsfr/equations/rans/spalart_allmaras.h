// The Spalart-Allmaras model in its negative form: "SA-neg" of NASA's Turbulence Modeling Resource,
// after Allmaras, Johnson and Spalart (ICCFD7-1902, 2012). The names are theirs.
//
// Its variable ν̃ is the eddy viscosity over the density, except close to a wall. A coarse mesh
// makes it negative at the edge of a boundary layer. It then has no effect on the flow, and decays.
#pragma once

#include "nsfr/base/simd.h"

namespace nsfr::spalart_allmaras {

constexpr double sigma = 2. / 3;
constexpr double kappa = 0.41;
constexpr double cb1 = 0.1355;
constexpr double cb2 = 0.622;
constexpr double cw1 = cb1 / (kappa * kappa) + (1 + cb2) / sigma;
constexpr double cw2 = 0.3;
constexpr double cw3 = 2;
constexpr double cv1 = 7.1;
constexpr double cv2 = 0.7;
constexpr double cv3 = 0.9;
constexpr double ct3 = 1.2;
constexpr double ct4 = 0.5;
constexpr double cn1 = 16;
constexpr double greatest_r = 10;

template <typename T>
T cube(const T& x) {
  return x * x * x;
}

// Below, χ = ν̃ / ν.

/// Zero for a negative χ.
template <typename T>
T fv1(const T& chi) {
  const T cubed = cube(max(chi, T(0.)));
  return cubed / (cv1 * cv1 * cv1 + cubed);
}

/// The eddy viscosity over the molecular one.
template <typename T>
T viscosity_ratio(const T& chi) {
  return chi * fv1(chi);
}

/// The diffusivity of ν̃, over ν. It is positive for any χ.
template <typename T>
T diffusivity_ratio(const T& chi) {
  const T cubed = cube(min(chi, T(0.)));
  const T fn = (cn1 + cubed) / (cn1 - cubed);
  return (1 / sigma) * (1. + chi * fn);
}

template <typename T>
T fw(const T& r) {
  constexpr double cw3_to_6 = cw3 * cw3 * cw3 * cw3 * cw3 * cw3;
  const T g = r + cw2 * (square(cube(r)) - r);
  return g * exp((1. / 6) * log(T((1 + cw3_to_6) / (cw3_to_6 + square(cube(g))))));
}

/// Production less destruction. `closeness` is one over the squared distance to the wall.
template <typename T>
T net_production(const T& nu_tilde, const T& chi, const T& vorticity, const T& closeness) {
  const T wall_rate = (1 / (kappa * kappa)) * nu_tilde * closeness;
  const T s_bar = wall_rate * (1. - chi / (1. + viscosity_ratio(chi)));
  // The second branch keeps S̃ above a tenth of the vorticity.
  const T s_tilde = vorticity + select(s_bar >= -cv2 * vorticity, s_bar,
                                       T(vorticity * (cv2 * cv2 * vorticity + cv3 * s_bar) /
                                         ((cv3 - 2 * cv2) * vorticity - s_bar)));
  const T r = select(wall_rate < greatest_r * s_tilde, T(wall_rate / s_tilde), T(greatest_r));
  const T ft2 = ct3 * exp(T(-ct4 * square(chi)));

  const T if_positive =
      cb1 * (1. - ft2) * s_tilde - (cw1 * kappa * kappa * fw(r) - cb1 * ft2) * wall_rate;
  const T if_negative = cb1 * (1 - ct3) * vorticity + cw1 * kappa * kappa * wall_rate;
  return nu_tilde * select(nu_tilde >= T(0.), if_positive, if_negative);
}

} // namespace nsfr::spalart_allmaras
