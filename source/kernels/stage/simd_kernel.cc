#include "kernels/stage/batch_kernel.h"

namespace nsfr {

int KernelChoice::width() const {
  return kind == KernelKind::tuned && !single_lane ? width_of<Simd> : 1;
}

std::unique_ptr<Kernel> make_kernel(const BatchedMesh& mesh, const Model& model,
                                    const KernelChoice& choice, const KernelOptions& options) {
  if (choice.width() == 1)
    return make_single_lane_kernel(mesh, model, choice, options);
  return std::make_unique<BatchKernel<Simd>>(mesh, model.simd_physics(), model.info(), options,
                                             make_tuned_rate<Simd>);
}

} // namespace nsfr
