// What the jumps between cells add to the wave rate of a nonlinear scalar law.
//
// The Lax-Friedrichs term |u| [u] / 2 changes with u as fast as upwinding at the speed |u| + |[u]|
// does. On smooth data that adds nothing, but at a shock a step from |u| alone is unstable.
#pragma once

#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

class JumpRate {
public:
  JumpRate(const BatchedMesh& mesh, const Model& model, Kernel& kernel);

  bool applies() const { return slope_ != nullptr; }
  /// This rank's largest wave rate at those speeds. The kernel must have all traces.
  double largest() const;

private:
  const BatchedMesh& mesh_;
  Kernel& kernel_;
  double (*slope_)(const double&) = nullptr;
  std::vector<double> unit_rates_; ///< of each cell, for a slope of 1
};

} // namespace nsfr
