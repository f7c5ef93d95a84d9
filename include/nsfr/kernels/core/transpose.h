// Moves values between SIMD batches and one array for each lane, without slow gather instructions.
#pragma once

#include <cstring>
#include <utility>
#include <vector>

#include "nsfr/base/simd.h"

namespace nsfr {
namespace detail {

/// Exchanges blocks of `block` lanes: `upper` takes the odd blocks of a and b, else the even ones.
template <int block, bool upper, typename Register, int... i>
Register interleave(Register a, Register b, std::integer_sequence<int, i...> /*lanes*/) {
  constexpr int width = sizeof...(i);
#ifdef __clang__
  return __builtin_shufflevector(a, b, (i & block ? i - block + width : i) + upper * block...);
#else
  return __builtin_shuffle(a, b,
                           decltype(a < b){(i & block ? i - block + width : i) + upper * block...});
#endif
}

template <int block = 1>
void transpose(Simd* rows) {
  constexpr int width = width_of<Simd>;
  if constexpr (block < width) {
    constexpr auto lanes = std::make_integer_sequence<int, width>();
#pragma GCC unroll 8
    for (int i = 0; i < width; ++i)
      if ((i & block) == 0) {
        const Simd::register_type a = rows[i];
        const Simd::register_type b = rows[i + block];
        rows[i] = interleave<block, false>(a, b, lanes);
        rows[i + block] = interleave<block, true>(a, b, lanes);
      }
    transpose<2 * block>(rows);
  }
}

} // namespace detail

/// Lane l of out[i] becomes lanes[l][i].
[[gnu::flatten]] inline void load_lanes(const double* const* lanes, int count, Simd* out) {
  constexpr int width = width_of<Simd>;
  if (count < width) {
    for (int i = 0; i < count; ++i)
      for (int l = 0; l < width; ++l)
        lane(out[i], l) = lanes[l][i];
    return;
  }
  for (int next = 0; next < count; next += width) {
    const int i = std::min(next, count - width); // the last block overlaps the one before
    Simd rows[width];
#pragma GCC unroll 8
    for (int l = 0; l < width; ++l)
      rows[l] = Simd::load_unaligned(lanes[l] + i);
    detail::transpose(rows);
#pragma GCC unroll 8
    for (int l = 0; l < width; ++l)
      out[i + l] = rows[l];
  }
}

/// out[l stride + i] becomes lane l of in[i].
[[gnu::flatten]] inline void store_lanes(const Simd* in, int count, int stride, double* out) {
  constexpr int width = width_of<Simd>;
  if (count < width) {
    for (int i = 0; i < count; ++i)
      for (int l = 0; l < width; ++l)
        out[l * stride + i] = lane(in[i], l);
    return;
  }
  for (int next = 0; next < count; next += width) {
    const int i = std::min(next, count - width);
    Simd rows[width];
#pragma GCC unroll 8
    for (int l = 0; l < width; ++l)
      rows[l] = in[i + l];
    detail::transpose(rows);
#pragma GCC unroll 8
    for (int l = 0; l < width; ++l)
      rows[l].store_unaligned(out + l * stride + i);
  }
}

inline void load_lanes(const double* const* lanes, int count, double* out) {
  std::memcpy(out, lanes[0], count * sizeof(double));
}

inline void store_lanes(const double* in, int count, int /*stride*/, double* out) {
  std::memcpy(out, in, count * sizeof(double));
}

template <typename Number>
std::vector<double> lane_values(const Number* in, int count, int index) {
  std::vector<double> values(count);
  for (int i = 0; i < count; ++i)
    values[i] = lane(in[i], index);
  return values;
}

} // namespace nsfr
