// The number types of the kernels. One lane of a Simd is one cell; a double is a single lane.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

// GCC 12 warns of the deliberately undefined registers in its own AVX-512 header.
#if defined(__AVX512F__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif
#include <xsimd/xsimd.hpp>

#include "nsfr/base/view.h"

namespace nsfr {

using Simd = xsimd::batch<double>;

/// For Scheme/Precision = single. It has twice the lanes.
using SingleSimd = xsimd::batch<float>;

/// The type of one lane.
template <typename Number>
using Scalar = std::conditional_t<std::is_same_v<Number, SingleSimd>, float, double>;

template <typename Number>
constexpr int width_of = sizeof(Number) / sizeof(Scalar<Number>);

// With these, the same physics compiles for every number type.
using std::abs;
using std::exp;
using std::log;
using std::sqrt;

inline double max(double a, double b) {
  return std::max(a, b);
}
inline double min(double a, double b) {
  return std::min(a, b);
}
inline double select(bool condition, double if_true, double if_false) {
  return condition ? if_true : if_false;
}
inline bool any(bool condition) {
  return condition;
}

/// Takes half the time of xsimd's, by serving only normal numbers. NaN unless x > 0.
inline Simd log(const Simd& x) {
  using Register = Simd::register_type;
  using Bits [[gnu::vector_size(sizeof(Simd))]] = std::uint64_t;
  constexpr std::uint64_t one = 0x3ff0000000000000;
  constexpr std::uint64_t root_of_half = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t two_to_52 = 0x4330000000000000;

  // x = 2ᵏ m with m in [√½, √2).
  const auto bits = reinterpret_cast<Bits>(Register(x));
  const Bits biased_k = (bits + (one - root_of_half)) >> 52;
  const Simd k = Simd(reinterpret_cast<Register>(biased_k | two_to_52)) - (0x1p52 + 1023);
  const Simd m = reinterpret_cast<Register>(bits + one - (biased_k << 52));

  // log m = 2 atanh s. The series is split in two, which shortens its chain of dependencies.
  const Simd s = (m - 1.) / (m + 1.);
  const Simd z = s * s;
  const Simd w = z * z;
  const Simd odd = 2. / 3 + w * (2. / 7 + w * (2. / 11 + w * (2. / 15 + w * (2. / 19))));
  const Simd even = 2. / 5 + w * (2. / 9 + w * (2. / 13 + w * (2. / 17)));
  const Simd result = k * 0.6931471805599453 + (2. * s + s * z * (odd + z * even));
  return select(x > Simd(0.), result, Simd(std::numeric_limits<double>::quiet_NaN()));
}

inline SingleSimd log(const SingleSimd& x) {
  using Register = SingleSimd::register_type;
  using Bits [[gnu::vector_size(sizeof(SingleSimd))]] = std::uint32_t;
  constexpr std::uint32_t one = 0x3f800000;
  constexpr std::uint32_t root_of_half = 0x3f3504f3;
  constexpr std::uint32_t two_to_23 = 0x4b000000;

  const auto bits = reinterpret_cast<Bits>(Register(x));
  const Bits biased_k = (bits + (one - root_of_half)) >> 23;
  const SingleSimd k =
      SingleSimd(reinterpret_cast<Register>(biased_k | two_to_23)) - (0x1p23F + 127);
  const SingleSimd m = reinterpret_cast<Register>(bits + one - (biased_k << 23));

  const SingleSimd s = (m - 1.F) / (m + 1.F);
  const SingleSimd z = s * s;
  const SingleSimd series = 2.F / 3 + z * (2.F / 5 + z * (2.F / 7 + z * (2.F / 9)));
  const SingleSimd result = k * 0.69314718F + (2.F * s + s * z * series);
  return select(x > SingleSimd(0.F), result, SingleSimd(std::numeric_limits<float>::quiet_NaN()));
}

template <typename Number>
Number square(const Number& x) {
  return x * x;
}

template <typename Number>
Scalar<Number>& lane(Number& x, int index) {
  return view_of_one(x).template as<Scalar<Number>>()[index];
}

template <typename Number>
Scalar<Number> lane(const Number& x, int index) {
  return view_of_one(x).template as<Scalar<Number>>()[index];
}

} // namespace nsfr
