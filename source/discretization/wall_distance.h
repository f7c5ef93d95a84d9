// How far each node is from the nearest no-slip wall, which a turbulence model needs.
#pragma once

#include "discretization/cell_batches.h"
#include "nsfr/discretization/problem.h"

namespace nsfr {

/// Collective. From each of `places` to the walls of all ranks, in the curved shape that the scheme
/// gives them. Infinite if there is no wall.
std::vector<double> wall_distances(const Problem& problem, const Mesh& mesh,
                                   const std::vector<Point>& places);

/// Collective. One over the squared distance, as [batch][quadrature node][lane]. A node on the wall
/// counts as half way to the next node.
std::vector<double> wall_closeness(const Problem& problem, const Mesh& mesh,
                                   const CellBatches& cells);

} // namespace nsfr
