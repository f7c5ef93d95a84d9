#pragma once

#include "nsfr/base/simd.h"

namespace nsfr {

template <typename Number>
struct Extremes {
  Number lowest;
  Number highest;

  void include(const Number& value) {
    lowest = min(lowest, value);
    highest = max(highest, value);
  }
};

/// In each lane, of `count` values that lie `stride` apart.
template <typename Number>
Extremes<Number> extremes(int count, int stride, ConstView<Number> values) {
  Extremes<Number> result{values[0], values[0]};
  for (int i = 1; i < count; ++i)
    result.include(values[i * stride]);
  return result;
}

} // namespace nsfr
