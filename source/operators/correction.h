// The values of the correction parameter c. They are half those of Vincent et al.
#pragma once

#include "nsfr/operators/line_operators.h"

namespace nsfr {

/// k = (2p+1) ((2p)! / (2ᵖ p!))². In the orthonormal Legendre basis, K's one entry is c k.
double correction_scale(int degree);

/// The spectral difference scheme.
double sd_correction(int degree);
/// Huynh's g₂ scheme.
double hu_correction(int degree);
/// The c that allows the largest step with Gauss quadrature, upwinding and RK4; degrees 2 to 15.
double plus_correction(int degree);

/// The mass matrix's entry for the orthonormal Legendre polynomial of degree p: 1 if it is exact.
double top_mode_mass(const LineScheme& scheme);
/// M + K is positive definite for every c above this, whatever scheme.correction is.
double correction_lower_limit(const LineScheme& scheme);

} // namespace nsfr
