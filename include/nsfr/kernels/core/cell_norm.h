// The scheme's norm N, which is J (M + K) on an affine cell; doc/method.md has the curved one.
#pragma once

#include "nsfr/kernels/core/kernel_context.h"

namespace nsfr {

template <typename Number>
class CellNorm {
public:
  explicit CellNorm(const KernelContext<Number>& context);

  /// values = N⁻¹ W values, which turns a reference rate into u_t.
  void solve(int batch, View<Number> values);
  /// values = N⁻¹ W J values
  void filter(int batch, View<Number> values);
  /// aᵀ N b in each cell.
  Number product(int batch, ConstView<Number> a, ConstView<Number> b);

  /// aᵀ W b and aᵀ W J b.
  Number reference_product(ConstView<Number> a, ConstView<Number> b) const;
  Number mass_product(int batch, ConstView<Number> a, ConstView<Number> b) const;

private:
  /// out = (I + factor top_mode top_coefficientᵀ) in, in every direction.
  void scale_top_modes(double factor, ConstView<Number> in, View<Number> out) const;
  /// W⁻¹ N b on a curved cell, where only the inverse has a closed form.
  ConstView<Number> invert_solve(int batch, ConstView<Number> b);

  const KernelContext<Number>& context_;
  AlignedVector<Number> filtered_, solution_, residual_, direction_, image_;
};

} // namespace nsfr
