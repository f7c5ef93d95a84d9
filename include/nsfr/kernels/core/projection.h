// The states at the quadrature and face nodes: ũ = u(Vh P v(V û)), the entropy projection.
#pragma once

#include "nsfr/kernels/core/kernel_context.h"
#include "nsfr/kernels/core/sweeps.h"

namespace nsfr {

/// A result lasts until the same function is called again.
template <typename Number>
class Projection {
public:
  explicit Projection(const KernelContext<Number>& context);

  /// V û
  ConstView<Number> interpolated(ConstView<Number> u);
  /// P v(V û), weighted with J so that it is the derivative of the cell's entropy.
  ConstView<Number> entropy_coefficients(int batch, ConstView<Number> u);
  /// The same, with the part that a bed adds to the entropy.
  ConstView<Number> entropy_gradient(int batch, ConstView<Number> u);
  /// ũ at the quadrature nodes.
  ConstView<Number> volume_states(int batch, ConstView<Number> u);
  /// ũ as [face][face node]. Troubled lines move it towards their end nodes.
  ConstView<Number> face_states(int batch, ConstView<Number> u);

private:
  const KernelContext<Number>& context_;
  /// False if ũ is just Vh û: for a quadratic entropy, the conservative form and Lobatto nodes.
  bool projects_entropy_;
  TensorSweeper<Number> sweeper_;
  AlignedVector<Number> interpolated_, coefficients_, weighted_, volume_, faces_, coarse_faces_;
};

} // namespace nsfr
