// Approximate inverses of one rank's part of a Newton matrix.
#pragma once

#include <memory>

#include "nsfr/time/implicit/block_matrix.h"

namespace nsfr {

class Preconditioner {
public:
  virtual ~Preconditioner() = default;
  /// y ≈ A⁻¹ x, for two different arrays.
  virtual void apply(const double* x, double* y) const = 0;
};

/// Block ILU(0), which is block Jacobi if there are no neighbours' blocks. The factors take the
/// place of the blocks of `matrix`.
std::unique_ptr<Preconditioner> make_block_ilu(BlockMatrix& matrix);

/// The cells in the order of minimum discarded fill (Persson and Peraire). It follows the flow
/// where that is upwinded, and crosses thin cells.
std::vector<int> elimination_order(const BlockMatrix& matrix);

} // namespace nsfr
