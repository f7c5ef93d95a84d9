// Scales a cell's state towards its mean until the law's positive quantities are positive at all
// nodes that the scheme evaluates (after Zhang and Shu). The mean is kept and entropy never grows.
#pragma once

#include "kernels/shocks/captured_faces.h"

namespace nsfr {

template <typename Number>
class PositivityLimiter {
public:
  explicit PositivityLimiter(const KernelContext<Number>& context);

  /// Returns the faces of the limited `u`, whose states last until the next call.
  /// A cell whose mean is not admissible stays so, and the step fails.
  CellFaces<Number> apply(int batch, View<Number> u);

private:
  void take_mean(int batch, ConstView<Number> u);
  /// In the cells where `wanted` is 1: scales until the quantities at the nodes of `values_of(u)`
  /// reach their floors.
  template <typename Values>
  void raise_to_floors(const Number& wanted, const Values& values_of, View<Number> u);
  /// With over-integration: scales until the projected states lie near the others.
  void bound_projection(int batch, View<Number> u);
  void scale(const Number& factor, View<Number> u);

  const KernelContext<Number>& context_;
  int n_positive_;
  Projection<Number> projection_;
  CapturedFaces<Number> faces_;
  AlignedVector<Number> mean_, mean_quantities_;
  PositiveQuantities<Number> quantities_;
};

} // namespace nsfr
