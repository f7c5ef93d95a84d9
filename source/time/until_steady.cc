#include "time/until_steady.h"

#include <cmath>

namespace nsfr {
namespace {

/// A measurement costs about a third of a step.
constexpr int steps_between_measurements = 10;
const std::string first_key = "first_explicit_residual";

} // namespace

UntilSteady::UntilSteady(std::unique_ptr<TimeStepper> stepper, double tolerance, OdeSystem& system)
    : stepper_(std::move(stepper)),
      tolerance_(tolerance),
      system_(system),
      rate_(system.make_vector()) {}

void UntilSteady::begin(const StateVector& u) {
  stepper_->begin(u);
  if (state().recall(first_key) == 0)
    measure(u);
}

void UntilSteady::measure(const StateVector& u) {
  system_.rate(state().time, u, rate_);
  const double residual = system_.relative_error(rate_, u);
  // A state of zeros has no size to measure against, so the first value has to wait.
  if (!std::isfinite(residual)) {
    state().memory["residual"] = 1;
    return;
  }
  if (state().recall(first_key) == 0)
    state().memory[first_key] = residual;
  // Zero may only mean that every cell which changes has a shock, and so does not count.
  state().memory["residual"] = residual > 0               ? residual / state().recall(first_key)
                               : system_.traits().limited ? 1
                                                          : 0;
}

std::optional<StepFailure> UntilSteady::step(StateVector& u, double stop) {
  std::optional<StepFailure> failure = stepper_->step(u, stop);
  if (!failure && state().steps % steps_between_measurements == 0)
    measure(u);
  return failure;
}

bool UntilSteady::finished() const {
  return stepper_->finished() ||
         (tolerance_ > 0 && stepper_->state().recall("residual", 1) <= tolerance_);
}

} // namespace nsfr
