// The logarithmic mean (b - a) / (log b - log a), from logarithms taken once per node.
//
// For nearly equal arguments the quotient cancels. With L = log b - log a the mean is also
// (a + b)/2 tanh(L/2) / (L/2), and there its series in L² is used. Both are evaluated and one is
// selected, so SIMD lanes need not agree.
#pragma once

#include "nsfr/base/simd.h"

namespace nsfr {

/// The mean as a quotient, so that it or its inverse costs one division.
template <typename T>
struct LogarithmicMean {
  T numerator;
  T denominator;

  LogarithmicMean(const T& a, const T& b, const T& log_a, const T& log_b) {
    const T difference = log_b - log_a;
    const T x = difference * difference;
    // L coth(L/2) as a series. Below the threshold the next term is under 1e-17; above it the
    // logarithms' rounding errors grow at most tenfold.
    const T series = 2. + x * (1. / 6 + x * (-1. / 360 + x * (1. / 15120 + x * (-1. / 604800))));
    const auto is_near = x < T(0.01);
    numerator = select(is_near, T(a + b), T(b - a));
    denominator = select(is_near, series, difference);
  }

  T value() const { return numerator / denominator; }
  T inverse() const { return denominator / numerator; }
};

/// The same without logarithms, for arguments whose ratio is at most `greatest_ratio`. With
/// u = (b - a) / (b + a), log b - log a is 2 atanh u, and the series of that ends below rounding.
template <typename T>
struct MildLogarithmicMean {
  static constexpr double greatest_ratio = 1.1;

  T sum;
  T inverse_sum = 1. / sum;
  T u;

  MildLogarithmicMean(const T& a, const T& b) : sum(a + b), u((b - a) * inverse_sum) {}

  T value() const {
    return sum * series(0.5, -1. / 6, -2. / 45, -22. / 945, -214. / 14175, -5098. / 467775);
  }
  T inverse() const { return inverse_sum * twice_atanh_over_u(); }
  /// log b - log a
  T log_ratio() const { return u * twice_atanh_over_u(); }

private:
  T twice_atanh_over_u() const { return series(2, 2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11); }
  T series(double c0, double c1, double c2, double c3, double c4, double c5) const {
    const T x = u * u;
    if constexpr (std::is_same_v<Scalar<T>, float>)
      return c0 + x * (c1 + x * c2);
    else
      return c0 + x * (c1 + x * (c2 + x * (c3 + x * (c4 + x * c5))));
  }
};

/// For a caller that keeps no logarithms. It takes one only if the arguments are far apart.
template <typename T>
T logarithmic_mean(const T& a, const T& b) {
  constexpr double ratio = MildLogarithmicMean<T>::greatest_ratio;
  const MildLogarithmicMean<T> mild(a, b);
  const auto is_far = abs(mild.u) > T((ratio - 1) / (ratio + 1));
  if (!any(is_far))
    return mild.value();
  return select(is_far, T((b - a) / log(T(b / a))), mild.value());
}

} // namespace nsfr
