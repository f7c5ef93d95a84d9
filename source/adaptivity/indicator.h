// Which cells do not resolve the flow. doc/adaptivity.md explains the measure.
#pragma once

#include "nsfr/discretization/problem.h"
#include "nsfr/mesh/forest/cell_records.h"
#include "nsfr/mesh/forest/neighbourhood.h"

namespace nsfr {

struct Verdicts {
  /// For each cell: above 1 if it should be halved.
  std::vector<double> badness;
  /// Below this, its parent would do.
  double harmless = 0;
};

/// Collective. Each record begins with the cell's state. Up to rounding, the verdicts do not depend
/// on the number of ranks, nor on the units.
Verdicts judge_cells(const Problem& problem, const Mesh& mesh, const Neighbourhood& neighbourhood,
                     const CellRecords& records);

} // namespace nsfr
