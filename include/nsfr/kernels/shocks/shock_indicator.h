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
  Number evaluate(const Number* u);

private:
  const KernelContext<Number>& context_;
  double threshold_;
  /// For each mode: 0 if it has degree p in some direction, 1 for p - 1, else 2.
  std::vector<int> shell_;
  TensorSweeper<Number> sweeper_;
  AlignedVector<Number> sensor_, modes_;
};

/// The larger of a cell's own share and half of any neighbour's, from the ends of the traces.
template <typename Number>
Number blending_factor(const KernelContext<Number>& context, const double* traces, int batch) {
  const BatchedMesh& mesh = context.mesh;
  const auto asked_for = [&, after_trace = traces + context.operators.face_size()](auto slot) {
    return after_trace[std::size_t{slot} * context.sizes.trace];
  };
  Number result;
  for (int l = 0; l < mesh.width; ++l) {
    double factor = asked_for(mesh.slot(batch, 0, l));
    for (int face = 0; face < mesh.operators.state.n_faces(); ++face) {
      const FaceSource& source = mesh.sources[mesh.slot(batch, face, l)];
      if (source.boundary < 0)
        factor = std::max(factor, 0.5 * asked_for(source.slot));
    }
    lane(result, l) = factor;
  }
  return result;
}

} // namespace nsfr
