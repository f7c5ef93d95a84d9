// Moves values between SIMD batches and one array for each lane, without slow gather instructions.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "nsfr/base/simd.h"
#include "nsfr/base/view.h"

namespace nsfr {

/// One array for each lane of a Number.
template <typename Number>
using Lanes = std::array<View<Scalar<Number>>, width_of<Number>>;
template <typename Number>
using ConstLanes = std::array<ConstView<Scalar<Number>>, width_of<Number>>;

/// The array `lane_of(l)` for each lane l.
template <typename Number, typename Function>
auto make_lanes(const Function& lane_of) {
  std::array<decltype(lane_of(0)), width_of<Number>> lanes;
  for (int l = 0; l < width_of<Number>; ++l)
    lanes[l] = lane_of(l);
  return lanes;
}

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

template <int block = 1, typename Batch, std::size_t width>
void transpose(std::array<Batch, width>& rows) {
  if constexpr (block < width) {
    constexpr auto lanes = std::make_integer_sequence<int, width>();
#pragma GCC unroll 16
    for (std::size_t i = 0; i < width; ++i)
      if ((i & block) == 0) {
        const typename Batch::register_type a = rows[i];
        const typename Batch::register_type b = rows[i + block];
        rows[i] = interleave<block, false>(a, b, lanes);
        rows[i + block] = interleave<block, true>(a, b, lanes);
      }
    transpose<2 * block>(rows);
  }
}

} // namespace detail

/// Lane l of out[i] becomes lanes[l][i].
template <typename Number>
[[gnu::flatten]] void load_lanes(const ConstLanes<Number>& all_lanes, View<Number> out) {
  constexpr int width = width_of<Number>;
  const int count = static_cast<int>(out.size());
  const ConstLanes<Number> lanes = all_lanes; // a copy, which the stores cannot alias
  if constexpr (width > 1)
    if (count >= width) {
      for (int next = 0; next < count; next += width) {
        const int i = std::min(next, count - width); // the last block overlaps the one before
        std::array<Number, width> rows;
#pragma GCC unroll 16
        for (int l = 0; l < width; ++l)
          rows[l] = Number::load_unaligned(&lanes[l][i]);
        detail::transpose(rows);
#pragma GCC unroll 16
        for (int l = 0; l < width; ++l)
          out[i + l] = rows[l];
      }
      return;
    }
  for (int i = 0; i < count; ++i)
    for (int l = 0; l < width; ++l)
      lane(out[i], l) = lanes[l][i];
}

/// lanes[l][i] becomes lane l of `value_at(i)`, for i below `count`.
template <typename Number, typename Function>
[[gnu::flatten]] void store_lanes(int count, const Function value_at,
                                  const Lanes<Number>& all_lanes) {
  constexpr int width = width_of<Number>;
  const Lanes<Number> lanes = all_lanes;
  if constexpr (sizeof(Number) > sizeof(Simd)) { // a dual number, in its two halves
    for (int half = 0; half < 2; ++half)
      store_lanes<Simd>(
          count,
          [&](int i) {
            const Number value = value_at(i);
            return Simd(view_of_one(value).template as<Simd>()[half]);
          },
          make_lanes<Simd>([&](int l) { return lanes[half * width / 2 + l]; }));
    return;
  } else if constexpr (width > 1) {
    for (int next = 0; count >= width && next < count; next += width) {
      const int i = std::min(next, count - width);
      std::array<Number, width> rows;
#pragma GCC unroll 16
      for (int l = 0; l < width; ++l)
        rows[l] = value_at(i + l);
      detail::transpose(rows);
#pragma GCC unroll 16
      for (int l = 0; l < width; ++l)
        rows[l].store_unaligned(&lanes[l][i]);
    }
    if (count >= width)
      return;
  }
  for (int i = 0; i < count; ++i)
    for (int l = 0; l < width; ++l)
      lanes[l][i] = lane(Number(value_at(i)), l);
}

template <typename Number>
void store_lanes(ConstView<Number> in, const Lanes<Number>& lanes) {
  store_lanes<Number>(
      static_cast<int>(in.size()), [in](int i) { return in[i]; }, lanes);
}

} // namespace nsfr
