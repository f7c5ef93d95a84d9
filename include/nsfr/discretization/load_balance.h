// What each cell costs, and a partition that follows from that.
#pragma once

#include "nsfr/discretization/problem.h"
#include "nsfr/mesh/forest/mesh.h"

namespace nsfr {

/// log₂ of the sum of one over the cell's edges: how short a step it needs, if waves are alike.
double fineness(const Mesh& mesh, int cell);

/// Collective. The costs depend on the mesh alone, so a resumed run gets the same partition.
void balance_load(const SchemeSettings& scheme, Mesh& mesh);

} // namespace nsfr
