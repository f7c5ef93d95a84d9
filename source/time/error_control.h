// The step that the tolerance allows: a PI controller on an embedded pair's error estimate.
#pragma once

#include "nsfr/time/time_stepper.h"

namespace nsfr {

/// Every `error` here is the estimate over the tolerance, so a step is good up to 1.
/// All that it learns from step to step is in TimeState::memory.
class ErrorControl {
public:
  /// The estimate goes as dt to the power `order`.
  ErrorControl(int order, double end) : order_(order), end_(end) {}

  /// Infinite before the first step.
  double proposal(const TimeState& state) const;
  bool accepts(double dt, double error) const;
  double step_after_rejection(double dt, double error) const;
  /// After a step of state.dt, which a stop may have cut short of `planned_dt`.
  void remember(TimeState& state, double planned_dt, double error) const;
  /// Even the shortest step has missed the tolerance many times in a row.
  bool has_stalled(const TimeState& state) const;

private:
  double shortest_step() const;

  int order_;
  double end_;
};

} // namespace nsfr
