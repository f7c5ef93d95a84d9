#include "nsfr/kernels/core/dual.h"

#include "kernels/stage/batch_stages.h"

namespace nsfr {

std::unique_ptr<StageKernel> make_dual_kernel(const BatchedMesh& doubled_mesh, const Model& model,
                                              const KernelOptions& options) {
  return std::make_unique<BatchStages<Dual>>(doubled_mesh, model.dual_physics(), model.info(),
                                             options, make_tuned_rate<Dual>);
}

} // namespace nsfr
