// The sine and cosine of a Simd. xsimd's choose their method by the largest lane, so that the
// rounding of one lane depends on the others, and a result on how cells are shared among ranks.
#pragma once

#include "nsfr/base/simd.h"

namespace nsfr {

/// Up to here, the number of quarter turns in an angle has at most 20 bits.
constexpr double largest_simd_angle = 1.6e6;

constexpr double factorial(int n) {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/// 1/first! + w/(first + 4)! + w²/(first + 8)! + w³/(first + 12)!
template <int first>
Simd every_fourth_taylor_term(const Simd& w) {
  constexpr double c[] = {1 / factorial(first), 1 / factorial(first + 4), 1 / factorial(first + 8),
                          1 / factorial(first + 12)};
  return fma(fma(fma(Simd(c[3]), w, Simd(c[2])), w, Simd(c[1])), w, Simd(c[0]));
}

/// sin(x + quarter_turns π/2), for |x| up to largest_simd_angle.
template <int quarter_turns>
Simd shifted_sine(const Simd& x) {
  using Register = Simd::register_type;
  using Bits [[gnu::vector_size(sizeof(Simd))]] = std::uint64_t;

  // x = n π/2 + r with |r| ≤ π/4. The shift rounds n, and leaves the quadrant in the lowest bits.
  const Simd shift(0x1.8p52 + quarter_turns);
  const Simd shifted = fma(x, Simd(M_2_PI), shift);
  const Simd n = shifted - shift;
  // π/2 in three parts (Cody and Waite). The first two have 33 bits, so their products are exact.
  Simd r = fnma(n, Simd(0x1.921fb544p+0), x);
  r = fnma(n, Simd(0x1.0b4611a6p-34), r);
  r = fnma(n, Simd(0x1.3198a2e037073p-69), r);

  // Each series is split by the signs of its terms, which shortens its chain of dependencies.
  const Simd z = r * r;
  const Simd w = z * z;
  const Simd odd = fms(z, every_fourth_taylor_term<5>(w), every_fourth_taylor_term<3>(w));
  const Simd even = fms(z, every_fourth_taylor_term<4>(w), every_fourth_taylor_term<2>(w));
  const auto bits = [](const Simd& value) { return reinterpret_cast<Bits>(Register(value)); };
  const Bits sine = bits(fma(r * z, odd, r)) | (bits(r) & bits(Simd(-0.))); // sin(-0) is -0.
  const Bits cosine = bits(fma(z, even, Simd(1.)));

  const Bits quadrant = bits(shifted);
  return reinterpret_cast<Register>(((quadrant & 1) == 0 ? sine : cosine) ^ (quadrant >> 1 << 63));
}

} // namespace nsfr
