#include "nsfr/time/step_forecast.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "nsfr/time/output_clock.h"
#include "time/cfl_control.h"

namespace nsfr {
namespace {

/// The step for u of a control that is past its first step, and that nothing holds back.
double unhindered_step(TimeStepper& stepper, const StateVector& u) {
  TimeState later;
  later.time = stepper.state().time;
  later.steps = 1;
  std::swap(stepper.state(), later);
  const double step = stepper.planned_step(u);
  std::swap(stepper.state(), later);
  return step;
}

/// Of steps that grow from `step` to `usual_step`, and land on every stop.
double count_steps(double start, double end, double step, double usual_step,
                   const NextStop& stop_after) {
  constexpr int max_rounds = 100'000;
  double count = 0;
  double time = start;
  for (int round = 0; round < max_rounds; ++round) {
    if (has_reached(time, end))
      return count;
    const double stop = stop_after(time);
    if (step < usual_step) {
      ++count;
      time = std::min(time + step, stop);
      step *= CflControl::max_growth;
    } else {
      count += std::ceil((stop - time) / usual_step * (1 - 1e-9));
      time = stop;
    }
  }
  return std::round(count * (end - start) / (time - start));
}

} // namespace

StepForecast forecast_steps(const TimeSettings& settings, TimeStepper& stepper, StateVector& u,
                            const NextStop& stop_after, int max_trial_steps) {
  const TimeState& state = stepper.state();
  // Only steps show the size of the error, or the speed of the waves that a jump breaks into.
  const bool adaptive = settings.integrator == ExplicitIntegrator::adaptive;
  const bool needs_trial = adaptive || (settings.shock_capturing && !settings.fixed_step);
  StepForecast forecast;
  for (; needs_trial && forecast.trial_steps < max_trial_steps && !stepper.finished();
       ++forecast.trial_steps) {
    forecast.failure = stepper.step(u, stop_after(state.time));
    if (forecast.failure)
      return forecast;
  }

  const double next_step = stepper.planned_step(u);
  forecast.usual_step =
      adaptive && forecast.trial_steps > 0 ? next_step : unhindered_step(stepper, u);
  forecast.n_steps = forecast.trial_steps + count_steps(state.time, settings.end, next_step,
                                                        forecast.usual_step, stop_after);
  if (settings.max_steps && !(forecast.n_steps < *settings.max_steps))
    forecast.n_steps = *settings.max_steps;
  return forecast;
}

} // namespace nsfr
