#pragma once

#include <cstdint>

#include "nsfr/base/aligned_vector.h"
#include "nsfr/base/view.h"

namespace nsfr {

/// One rank's unknowns, in the kernel's layout. The last SIMD batch is filled up with copies of a
/// real cell, so entry-wise arithmetic is safe, but sums belong to the OdeSystem.
class StateVector {
public:
  StateVector() = default;
  explicit StateVector(std::size_t size) : values_(size, 0.) {}

  std::size_t size() const { return values_.size(); }
  const double* data() const { return values_.data(); }

  /// Ask anew for each change, on all ranks alike: this is how cached face values go out of date.
  double* edit() {
    revision_ = new_revision();
    return values_.data();
  }
  View<double> edit_all() { return {edit(), size()}; }
  /// Two vectors with the same revision hold the same values.
  std::uint64_t revision() const { return revision_; }

private:
  static std::uint64_t new_revision() {
    static std::uint64_t count = 0;
    return ++count;
  }

  AlignedVector<double> values_;
  std::uint64_t revision_ = new_revision();
};

} // namespace nsfr
