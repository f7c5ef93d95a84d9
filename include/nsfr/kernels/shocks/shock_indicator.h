// Finds troubled cells by the share of the highest modes in the law's sensor variable
// (Persson and Peraire's idea, with the thresholds of Hennemann et al., J. Comput. Phys. 426,
// 2021).
#pragma once

#include "nsfr/kernels/core/kernel_context.h"
#include "nsfr/kernels/core/sweeps.h"

namespace nsfr {

template <typename Number>
class ShockIndicator {
public:
  explicit ShockIndicator(const KernelContext<Number>& context);

  /// The share of the subcell scheme that each cell asks for by itself.
  Number evaluate(ConstView<Number> u);

private:
  const KernelContext<Number>& context_;
  double threshold_;
  /// For each mode: 0 if it has degree p in some direction, 1 for p - 1, else 2.
  std::vector<int> shell_;
  TensorSweeper<Number> sweeper_;
  AlignedVector<Number> sensor_, modes_;
};

/// The larger of a cell's own share and half of any neighbour's.
template <typename Number>
Number blending_factor(const KernelContext<Number>& context, int batch) {
  const BatchedMesh& mesh = context.mesh;
  const ConstView<Scalar<Number>> asked_for = context.arrays.shares;
  Number result;
  for (int l = 0; l < mesh.width; ++l) {
    Scalar<Number> factor = asked_for[mesh.face_number(batch, 0, l)];
    for (int face = 0; face < mesh.operators.state.n_faces(); ++face)
      if (const FaceSource& source = context.sources(batch, face)[l]; source.boundary < 0)
        factor = std::max(factor, asked_for[source.index] / 2);
    lane(result, l) = factor;
  }
  return result;
}

} // namespace nsfr
