// The number type with which the kernels give exact derivatives (doc/implicit.md).
#pragma once

#include <Sacado_No_Kokkos.hpp>

#include "nsfr/kernels/core/node_grid.h"
#include "nsfr/kernels/core/transpose.h"

namespace nsfr {

/// A SIMD batch and its derivative along one direction. To the kernels it is a batch of twice the
/// width, whose upper lanes are the derivatives.
///
/// Sacado differentiates. Its type is wrapped because the kernels view arrays of doubles as
/// numbers and deduce types from expressions, and because it cannot branch by lane.
struct Dual {
  using Fad = Sacado::Fad::SFad<Simd, 1>;
  using Mask = xsimd::batch_bool<double>;

  Simd value;
  Simd derivative;

  Dual() = default;
  Dual(double constant) : value(constant), derivative(0.) {}
  Dual(const Simd& x, const Simd& dx) : value(x), derivative(dx) {}
  // Member by member, as a Vec is copied.
  Dual(const Dual& other) : Dual(other.value, other.derivative) {}
  Dual& operator=(const Dual& other) { // NOLINT(bugprone-unhandled-self-assignment)
    value = other.value;
    derivative = other.derivative;
    return *this;
  }
  ~Dual() = default;

  Fad fad() const {
    Fad x(value);
    x.fastAccessDx(0) = derivative;
    return x;
  }
  template <typename Expression>
  static Dual of(const Expression& expression) {
    return {expression.val(), expression.fastAccessDx(0)};
  }

  friend Dual operator-(const Dual& a) { return of(-a.fad()); }
  friend Dual operator+(const Dual& a, const Dual& b) { return of(a.fad() + b.fad()); }
  friend Dual operator-(const Dual& a, const Dual& b) { return of(a.fad() - b.fad()); }
  friend Dual operator*(const Dual& a, const Dual& b) { return of(a.fad() * b.fad()); }
  friend Dual operator/(const Dual& a, const Dual& b) { return of(a.fad() / b.fad()); }
  // A constant's derivative is zero, but the compiler may not drop a product with it.
  friend Dual operator+(double a, const Dual& b) { return of(Simd(a) + b.fad()); }
  friend Dual operator*(double a, const Dual& b) { return of(Simd(a) * b.fad()); }
  friend Dual operator*(const Dual& a, double b) { return b * a; }
  friend Dual operator/(double a, const Dual& b) { return of(Simd(a) / b.fad()); }

  Dual& operator+=(const Dual& b) { return *this = *this + b; }
  Dual& operator-=(const Dual& b) { return *this = *this - b; }
  Dual& operator*=(const Dual& b) { return *this = *this * b; }
  Dual& operator/=(const Dual& b) { return *this = *this / b; }

  friend Mask operator<(const Dual& a, const Dual& b) { return a.value < b.value; }
  friend Mask operator>(const Dual& a, const Dual& b) { return a.value > b.value; }
  friend Mask operator<=(const Dual& a, const Dual& b) { return a.value <= b.value; }
  friend Mask operator>=(const Dual& a, const Dual& b) { return a.value >= b.value; }
  friend Mask operator==(const Dual& a, const Dual& b) { return a.value == b.value; }

  friend Dual select(const Mask& condition, const Dual& a, const Dual& b) {
    return {xsimd::select(condition, a.value, b.value),
            xsimd::select(condition, a.derivative, b.derivative)};
  }
  friend Dual max(const Dual& a, const Dual& b) { return select(a < b, b, a); }
  friend Dual min(const Dual& a, const Dual& b) { return select(b < a, b, a); }

  // These two have no derivative at 0, and are given 0 there.
  friend Dual abs(const Dual& a) { return select(a == 0., 0., max(a, -a)); }
  friend Dual sqrt(const Dual& a) { return select(a == 0., 0., of(sqrt(a.fad()))); }

  // Inlining these would lengthen the build and gain little.
  [[gnu::noinline]] friend Dual exp(const Dual& a) { return of(exp(a.fad())); }
  [[gnu::noinline]] friend Dual log(const Dual& a) {
    return {nsfr::log(a.value), log(a.fad()).fastAccessDx(0)};
  }
};

template <>
inline constexpr int largest_compiled_line<Dual> = 0;

template <>
inline void load_lanes<Dual>(const ConstLanes<Dual>& lanes, View<Dual> out) {
  constexpr int width = width_of<Simd>;
  const int count = static_cast<int>(out.size());
  const int length = std::min(count, width);
  for (int next = 0; next < count; next += width)
    for (int half = 0; half < 2; ++half) {
      const int first = std::min(next, count - length);
      std::array<Simd, width> rows{};
      load_lanes<Simd>(make_lanes<Simd>([&](int l) { return lanes[half * width + l].from(first); }),
                       view(rows).block(0, length));
      for (int i = 0; i < length; ++i)
        out.as<Simd>()[2 * (first + i) + half] = rows[i];
    }
}

} // namespace nsfr
