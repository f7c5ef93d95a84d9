// Fits steps to the time axis, so that they land on a stop exactly and leave no sliver before it.
#pragma once

#include "nsfr/time/time_stepper.h"

namespace nsfr {

struct StepInterval {
  double start = 0;
  double dt = 0;
  double end = 0; ///< start + dt, up to rounding

  /// The end is the next step's start to the bit, so a source that is cached by time serves both.
  double time_at(double fraction) const { return fraction == 1 ? end : start + fraction * dt; }
};

/// The next step from state.time, of at most dt, which may be infinite. If dt is the fixed step,
/// `state` remembers the grid on which such steps end.
StepInterval fit_step(const TimeSettings& settings, TimeState& state, double dt, double stop);

} // namespace nsfr
