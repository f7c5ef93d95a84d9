#include "operators/correction.h"

#include <array>
#include <stdexcept>

namespace nsfr {

double correction_scale(int degree) {
  double top_derivative = 1; // (2p)! / (2ᵖ p!) = 1 · 3 · 5 ··· (2p-1)
  for (int n = 1; n <= degree; ++n)
    top_derivative *= 2 * n - 1;
  return (2 * degree + 1) * top_derivative * top_derivative;
}

double sd_correction(int degree) {
  return degree / ((degree + 1) * correction_scale(degree));
}

double hu_correction(int degree) {
  return (degree + 1) / (degree * correction_scale(degree));
}

double plus_correction(int degree) {
  // Degrees 2 to 5 are the published values, halved. The rest maximise advective_limit(); the
  // search is too slow for start-up, so the tests repeat it.
  constexpr int first_degree = 2;
  constexpr std::array<double, max_degree - first_degree + 1> values{
      0.186 / 2, 3.67e-3 / 2, 4.79e-5 / 2, 4.24e-7 / 2, 1.360e-9,  6.524e-12, 2.431e-14,
      7.223e-17, 1.751e-19,   3.525e-22,   5.988e-25,   8.692e-28, 1.090e-30, 1.194e-33};
  if (degree < first_degree || degree > max_degree)
    throw std::invalid_argument("plus is defined for degrees 2 to 15");
  return values[degree - first_degree];
}

double top_mode_mass(const LineScheme& scheme) {
  return scheme.state_basis() == Basis::lobatto ? (2. * scheme.degree + 1) / scheme.degree : 1.;
}

double correction_lower_limit(const LineScheme& scheme) {
  return -top_mode_mass(scheme) / correction_scale(scheme.degree);
}

} // namespace nsfr
