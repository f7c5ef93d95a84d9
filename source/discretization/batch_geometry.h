// Computes the metric terms of every batch.
#pragma once

#include "discretization/cell_batches.h"

namespace nsfr {

struct GeometryTotals {
  double volume = 0;
  std::uint64_t skewed_cells = 0; ///< that are no parallelograms
  std::uint64_t curved_cells = 0; ///< that have a bent edge
};

/// Fills the geometry of `cells.batched`, and returns this rank's totals.
/// `affine_tolerance` is that of CellMap::is_affine(). Throws an input error for an inverted cell.
GeometryTotals compute_geometry(const Mesh& mesh, CellBatches& cells, double affine_tolerance);

/// Gives `wide`, whose batches are pairs of those of `narrow`, their geometry in single precision.
/// Throws an input error, blamed on `origin`, if cells are too small or too large for that.
void round_geometry(const BatchedMesh& narrow, BatchedMesh& wide, const Origin& origin);

} // namespace nsfr
