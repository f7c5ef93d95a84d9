#include "kernels/stage/batch_stages.h"

namespace nsfr {

std::unique_ptr<StageKernel> make_single_precision_kernel(const BatchedMesh& wide_mesh,
                                                          const Model& model,
                                                          const KernelOptions& options) {
  return std::make_unique<BatchStages<SingleSimd>>(wide_mesh, model.single_precision_physics(),
                                                   model.info(), options,
                                                   make_tuned_rate<SingleSimd>);
}

} // namespace nsfr
