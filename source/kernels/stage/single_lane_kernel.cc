#include "kernels/stage/batch_kernel.h"
#include "nsfr/kernels/matrix/matrix_rate.h"

namespace nsfr {

// The matrix forms and the source term use these too.
template class CellNorm<double>;
template class FacePair<double>;
template class TensorSweeper<double>;

std::unique_ptr<Kernel> make_single_lane_kernel(const BatchedMesh& mesh, const Model& model,
                                                const KernelChoice& choice,
                                                const KernelOptions& options) {
  const auto make_rate = [&](const KernelContext<double>& context) {
    return choice.kind == KernelKind::tuned
               ? make_tuned_rate(context)
               : make_matrix_rate(context, *model.scalar_form(), choice.basis,
                                  choice.kind == KernelKind::matrix_weak);
  };
  return std::make_unique<BatchKernel<double>>(mesh, model.single_lane_physics(), model.info(),
                                               options, make_rate);
}

} // namespace nsfr
