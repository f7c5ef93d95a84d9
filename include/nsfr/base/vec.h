// Small vectors of fixed length: a state, a velocity, a normal.
#pragma once

#include "nsfr/base/simd.h"

namespace nsfr {

template <typename T, int n>
struct Vec {
  using Entry = T;
  T entries[n];

  Vec() = default;
  template <typename... Values,
            typename = std::enable_if_t<sizeof...(Values) == n &&
                                        (std::is_convertible_v<const Values&, T> && ...)>>
  Vec(const Values&... values) : entries{T(values)...} {}

  // Entry by entry. A compiler copies a plain struct as bytes, in pieces that may be smaller than
  // a SIMD register, and a load that spans two pending stores waits until both reach the cache.
  Vec(const Vec& other) { *this = other; }
  Vec& operator=(const Vec& other) { // NOLINT(bugprone-unhandled-self-assignment)
#pragma GCC unroll 8
    for (int i = 0; i < n; ++i)
      entries[i] = other.entries[i];
    return *this;
  }
  ~Vec() = default;

  T& operator[](int i) {
    return entries[i];
  }
  const T& operator[](int i) const {
    return entries[i];
  }

  /// The vector of `entry(i)`.
  template <typename Function>
  static Vec from(const Function& entry) {
    Vec result;
#pragma GCC unroll 8
    for (int i = 0; i < n; ++i)
      result[i] = entry(i);
    return result;
  }
  static Vec zero() {
    return from([](int) { return T(0.); });
  }

  Vec& operator+=(const Vec& b) {
    return *this = *this + b;
  }
  Vec& operator-=(const Vec& b) {
    return *this = *this - b;
  }

  friend Vec operator+(const Vec& a, const Vec& b) {
    return from([&](int i) -> T { return a[i] + b[i]; });
  }
  friend Vec operator-(const Vec& a, const Vec& b) {
    return from([&](int i) -> T { return a[i] - b[i]; });
  }
  friend Vec operator*(const T& factor, const Vec& a) {
    return from([&](int i) -> T { return factor * a[i]; });
  }
};

template <typename T, typename U, int n>
T dot(const Vec<T, n>& a, const Vec<U, n>& b) {
  T sum = a[0] * b[0];
#pragma GCC unroll 8
  for (int i = 1; i < n; ++i)
    sum += a[i] * b[i];
  return sum;
}

/// Picks `a` in the lanes where `condition` holds, and `b` in the others.
template <typename Mask, typename T, int n>
Vec<T, n> choose(const Mask& condition, const Vec<T, n>& a, const Vec<T, n>& b) {
  return Vec<T, n>::from([&](int i) -> T { return select(condition, a[i], b[i]); });
}

template <typename T, int n>
T norm(const Vec<T, n>& a) {
  return sqrt(dot(a, a));
}

} // namespace nsfr
