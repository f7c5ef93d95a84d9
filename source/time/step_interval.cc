#include "time/step_interval.h"

#include <cmath>

#include "nsfr/time/output_clock.h"

namespace nsfr {
namespace {

/// A step may grow by this share to reach a stop.
constexpr double stretch = 1e-6;
/// A relaxed step may differ by this share from the fixed one to get back to the grid.
constexpr double relaxed_stretch = 1e-2;

const std::string origin_key = "grid_origin";

/// The last two steps before `stop` share the way.
StepInterval fit_free_step(double time, double dt, double stop) {
  const double remaining = stop - time;
  if (remaining <= dt * (1 + stretch))
    return {time, remaining, stop};
  const double end = time + (remaining < 2 * dt ? remaining / 2 : dt);
  // The difference is what the clock really advances by, so rounding does not add up.
  return {time, end - time, end};
}

/// Fixed steps end at origin + n step rather than at a running sum, so the time does not drift.
/// The origin moves when a stop or a retry has taken the time off this grid. Relaxed steps miss
/// the grid by a little, which the next step makes up.
StepInterval fit_fixed_step(TimeState& state, double step, double stop, bool relaxed) {
  const double time = state.time;
  double origin = state.recall(origin_key);
  double count = std::round((time - origin) / step);
  const double nearest = origin + count * step;
  if (!same_time(time, nearest) &&
      !(relaxed && std::abs(time - nearest) < relaxed_stretch * step)) {
    state.memory[origin_key] = origin = time;
    count = 0;
  }

  const double next = origin + (count + 1) * step;
  if (same_time(next, stop))
    return {time, relaxed ? stop - time : step, stop};
  if (stop - next <= stretch * step)
    return {time, stop - time, stop};
  if (stop - next < step / 2)
    return fit_free_step(time, step, stop);
  return {time, relaxed ? next - time : step, next};
}

} // namespace

StepInterval fit_step(const TimeSettings& settings, TimeState& state, double dt, double stop) {
  return settings.fixed_step == dt ? fit_fixed_step(state, dt, stop, settings.relaxation)
                                   : fit_free_step(state.time, dt, stop);
}

} // namespace nsfr
