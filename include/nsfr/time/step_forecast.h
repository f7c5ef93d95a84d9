// How many steps a run will take, as far as its start can tell.
#pragma once

#include <functional>

#include "nsfr/time/time_stepper.h"

namespace nsfr {

struct StepForecast {
  int trial_steps = 0;                ///< those that were really taken
  std::optional<StepFailure> failure; ///< of the next; then nothing else is known
  double usual_step = 0;              ///< once the caution of the start is over
  double n_steps = 0;                 ///< of the whole run, if the step stays so
};

/// The time that a step from `time` must not pass.
using NextStop = std::function<double(double time)>;

/// Collective, for a run in time. Where the initial state says little about the later steps, it
/// takes up to `max_trial_steps`, which advance the stepper and u.
StepForecast forecast_steps(const TimeSettings& settings, TimeStepper& stepper, StateVector& u,
                            const NextStop& stop_after, int max_trial_steps);

} // namespace nsfr
