// The sizes against which errors and residuals are measured.
#pragma once

#include "discretization/cell_batches.h"
#include "nsfr/discretization/state_vector.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {

/// Collective: each variable's root mean square. That of momentum is at least mass × wave speed.
std::vector<double> variable_sizes(const StateVector& u, const CellBatches& cells,
                                   const Model& model, const Communicator& communicator);

/// Implements OdeSystem::relative_error(). `blending` has the factors by position, or is empty.
///
/// Cells that blend are left out. The subcell scheme has switches at which its rate jumps, and a
/// state can stay on one. The error estimate there goes only as dt, which would stall the run.
double relative_size(const StateVector& error, const StateVector& u,
                     const std::vector<double>& blending, const CellBatches& cells,
                     const Model& model, const Communicator& communicator);

} // namespace nsfr
