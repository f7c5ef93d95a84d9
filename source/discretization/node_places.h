// The places of a rank's nodes, in the layout of the state.
#pragma once

#include "discretization/cell_batches.h"
#include "nsfr/base/formula.h"

namespace nsfr {

/// As [batch][node][lane], for the tensor product of `nodes`. Each lies on its own side of any jump
/// of `formulas`.
std::vector<Point> node_places(const Formulas& formulas, const std::vector<double>& nodes,
                               const Mesh& mesh, const CellBatches& cells);

/// The same for the state's nodes, with the last place repeated until they fill whole Simds.
std::vector<Point> state_places(const Formulas& formulas, const Mesh& mesh,
                                const CellBatches& cells);

} // namespace nsfr
