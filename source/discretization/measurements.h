// Turns the kernel's sums and boundary fluxes into what the output reports.
#pragma once

#include "discretization/spatial_operator.h"
#include "nsfr/discretization/gauges.h"
#include "nsfr/discretization/nodal_space.h"

namespace nsfr {

/// Collective: names the totals of all ranks.
std::vector<NamedValue> history_values(const RankTotals& totals, const EquationInfo& equation,
                                       const Communicator& communicator);

std::vector<BoundarySample> sample_boundary(SpatialOperator& local, const BoundaryFluxes& fluxes,
                                            const NodalSpace& space, int boundary);

} // namespace nsfr
