#pragma once

#include "nsfr/discretization/problem.h"
#include "nsfr/mesh/forest/cell_records.h"

namespace nsfr {

/// Collective. The records of the mesh's cells, from those before one change of the mesh. A record
/// is the state, and then any values at the same nodes that are only carried along.
CellRecords transfer(const Problem& problem, const Mesh& mesh, CellRecords before);

} // namespace nsfr
