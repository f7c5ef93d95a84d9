// Steps in which each cell takes as many steps of its own as it needs (doc/time_stepping.md).
//
// A cell of class r takes steps 2ʳ times as long as those of class 0.
#pragma once

#include <algorithm>
#include <cmath>

#include "nsfr/discretization/state_vector.h"
#include "nsfr/operators/fourier.h"

namespace nsfr {

/// The classes are fixed for one whole step. A shock must not get far in that time.
constexpr int last_step_class(bool captures_shocks) {
  return captures_shocks ? 3 : 5;
}

/// For a cell that allows a step 2^`doublings` times the shortest. It forgives a little, so that
/// rounding does not decide for cells that are exactly twice as large.
inline int step_class(double doublings, int last_class) {
  return static_cast<int>(std::clamp(doublings + 0.02, 0., 1. * last_class));
}

/// Every call is collective.
class LocalSteps {
public:
  virtual ~LocalSteps() = default;

  /// Gives each cell its class, and returns how many steps class 0 then takes in a whole step.
  virtual int sort_cells(double time, const StateVector& u, const StepLimits& limits) = 0;
  /// One whole step. Returns the number of points at which it left out an evaluation of class 0's.
  virtual double step(double time, double dt, StateVector& u) = 0;
};

} // namespace nsfr
