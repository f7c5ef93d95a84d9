// Computes the metric terms of every batch.
#pragma once

#include "discretization/cell_batches.h"

namespace nsfr {

struct GeometryTotals {
  double volume = 0;
  std::uint64_t curved_cells = 0;
};

/// Fills the geometry of `cells.batched`, and returns this rank's totals.
/// `affine_tolerance` is that of CellMap::is_affine(). Throws an input error for an inverted cell.
GeometryTotals compute_geometry(const Mesh& mesh, CellBatches& cells, double affine_tolerance);

} // namespace nsfr
