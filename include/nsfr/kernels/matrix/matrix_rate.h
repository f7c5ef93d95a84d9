// The paper's equations as written, for scalar laws on affine cells.
#pragma once

#include <memory>

#include "nsfr/kernels/core/kernel_context.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {

/// The strong or weak form in `basis`. These are the reference for the tuned kernel.
std::unique_ptr<CellRate<double>> make_matrix_rate(const KernelContext<double>& context,
                                                   const ScalarForm& law, Basis basis, bool weak);

} // namespace nsfr
