// Entry-wise arithmetic on states. The target may be one of the operands.
#pragma once

#include "nsfr/discretization/state_vector.h"

namespace nsfr {

/// target[i] = operation(a[i], b[i])
template <typename Operation>
void combine(StateVector& target, const StateVector& a, const StateVector& b, Operation operation) {
  double* out = target.edit();
  const double* first = a.data();
  const double* second = b.data();
  for (std::size_t i = 0, size = target.size(); i < size; ++i)
    out[i] = operation(first[i], second[i]);
}

/// target = base + factor direction
inline void set_sum(StateVector& target, const StateVector& base, double factor,
                    const StateVector& direction) {
  combine(target, base, direction, [factor](double x, double d) { return x + factor * d; });
}

/// target = keep target + factor addend. With keep = 0 the old values are dropped, even a NaN.
inline void accumulate(StateVector& target, double keep, double factor, const StateVector& addend) {
  combine(target, target, addend,
          [=](double old, double x) { return (keep == 0 ? 0. : keep * old) + factor * x; });
}

/// target = (1 - share) a + share b, in a form whose weights add up to 1 without rounding: else
/// the conserved integrals would drift.
inline void set_blend(StateVector& target, const StateVector& a, double share,
                      const StateVector& b) {
  combine(target, a, b, [share](double x, double y) { return x + share * (y - x); });
}

} // namespace nsfr
