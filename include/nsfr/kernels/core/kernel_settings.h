// Which kernel computes the time derivative.
#pragma once

#include "nsfr/operators/line_operators.h"

namespace nsfr {

enum class KernelKind { tuned, matrix_strong, matrix_weak };

struct KernelChoice {
  KernelKind kind = KernelKind::tuned;
  Basis basis = Basis::lobatto; ///< of a matrix kernel
  /// Runs the tuned kernel without SIMD, to measure what SIMD gains. For scalar laws.
  bool single_lane = false;

  int width() const;
};

} // namespace nsfr
