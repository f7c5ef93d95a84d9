// A cell's face states and its share of the subcell scheme, when shocks are captured.
//
// Where faces are not nodes their states are extrapolated, which goes wild at a jump. A troubled
// cell therefore moves them towards the states of its outer subcells.
#pragma once

#include "nsfr/kernels/core/projection.h"
#include "nsfr/kernels/shocks/shock_indicator.h"

namespace nsfr {

template <typename Number>
struct CellFaces {
  ConstView<Number> states; ///< as from Projection::face_states(); empty if faces are nodes
  Number blending;          ///< the share that each cell asks for by itself
};

template <typename Number>
class CapturedFaces {
public:
  explicit CapturedFaces(const KernelContext<Number>& context);

  /// The states last until the next call.
  CellFaces<Number> of(int batch, ConstView<Number> u);

private:
  const KernelContext<Number>& context_;
  ShockIndicator<Number> indicator_;
  Projection<Number> projection_;
  AlignedVector<Number> states_;
};

} // namespace nsfr
