// What the header of your own equation includes. doc/own_equation.md says how to write one.
//
// Only what that page names is promised. The headers behind this one may change in any release.
#pragma once

#include <array>
#include <utility>

#include "nsfr/base/parameters.h"
#include "nsfr/base/vec.h"
#include "nsfr/equations/logarithmic_mean.h"

namespace nsfr {

/// The three entries of `values` from `first` on, such as the velocity of a state.
template <typename T, int n>
Vec<T, 3> vector_at(const Vec<T, n>& values, int first) {
  return {values[first], values[first + 1], values[first + 2]};
}

template <typename T, int m, int n>
Vec<T, m + n> joined(const Vec<T, m>& a, const Vec<T, n>& b) {
  return Vec<T, m + n>::from([&](int i) { return i < m ? a[i] : b[i - m]; });
}

/// Strings numbers and vectors together, as in state<T>(density, momentum, energy).
template <typename T, typename First, typename... Rest>
auto state(const First& first, const Rest&... rest) {
  if constexpr (std::is_convertible_v<First, T>)
    return state<T>(Vec<T, 1>(first), rest...);
  else if constexpr (sizeof...(rest) == 0)
    return first;
  else
    return joined(first, state<T>(rest...));
}

} // namespace nsfr
