// The time stepper of the explicit integrators: plans a step, takes it, checks it, and retries.
#pragma once

#include "nsfr/time/time_stepper.h"
#include "time/cfl_control.h"
#include "time/error_control.h"
#include "time/runge_kutta.h"

namespace nsfr {

class ExplicitStepper : public TimeStepper {
public:
  ExplicitStepper(const TimeSettings& settings, OdeSystem& system);
  /// Whether it keeps a copy of the state from before each step.
  static bool can_retry(const TimeSettings& settings, bool limited);

  TimeState& state() override { return state_; }
  void begin_on_new_mesh(const StateVector& /*u*/) override {
    CflControl::forget_largest_step(state_);
  }
  double stability_limit(const StateVector& u) override;
  double planned_step(const StateVector& u) override;
  std::vector<Complaint> warnings(const StateVector& u) override;
  std::optional<StepFailure> step(StateVector& u, double stop) override;
  bool finished() const override;

private:
  enum class Outcome { good, inaccurate, inadmissible, not_relaxed };
  struct Attempt {
    Outcome outcome = Outcome::good;
    StepInterval interval;
    double error = 0; ///< over the tolerance
  };

  bool is_adaptive() const { return settings_.integrator == ExplicitIntegrator::adaptive; }
  /// The step that the error control allows, up to dt.
  double accurate_step(double dt) const;
  const Survey& survey(double time, const StateVector& u);

  /// With local steps: sets ratios_.
  void sort_cells(const StateVector& u);
  /// The whole step over the plan's. A fixed step is a whole one already, and so is one that only
  /// the forcing limits.
  double stretch(const StepPlan& plan) const {
    return settings_.fixed_step || plan.from_rest ? 1 : ratios_.length;
  }

  Attempt attempt_step(double dt, double stop, StateVector& u);
  void integrate(const StepInterval& interval, StateVector& u);
  double relative_error(const StateVector& u);
  /// Moves the end of `interval` with the relaxed state, unless it is `stop`.
  bool relax_step(StepInterval& interval, double stop, StateVector& u);

  StepFailure failure(Outcome outcome) const;
  std::string remedy() const;

  TimeSettings settings_;
  OdeSystem& system_;
  RungeKutta method_;
  std::unique_ptr<LocalSteps> local_steps_; ///< in place of method_, unless it is null
  StepRatios ratios_;
  CflControl cfl_control_;
  ErrorControl error_control_;
  bool can_retry_;
  StateVector start_; ///< empty unless can_retry_
  TimeState state_;
  double energy_debt_ = 0; ///< see relax(); after the step being tried

  // One step's check of its result is also the next step's survey.
  Survey survey_;
  std::optional<std::pair<double, std::uint64_t>> surveyed_; ///< time and revision
};

} // namespace nsfr
