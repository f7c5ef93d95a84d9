// Watches the residual of an explicit run, and ends the run when it is steady.
#pragma once

#include "nsfr/time/time_stepper.h"

namespace nsfr {

class UntilSteady final : public TimeStepper {
public:
  UntilSteady(std::unique_ptr<TimeStepper> stepper, double tolerance, OdeSystem& system);

  TimeState& state() override { return stepper_->state(); }
  void begin(const StateVector& u) override;
  void begin_on_new_mesh(const StateVector& u) override { stepper_->begin_on_new_mesh(u); }
  double stability_limit(const StateVector& u) override { return stepper_->stability_limit(u); }
  double planned_step(const StateVector& u) override { return stepper_->planned_step(u); }
  std::vector<Complaint> warnings(const StateVector& u) override { return stepper_->warnings(u); }
  std::optional<StepFailure> step(StateVector& u, double stop) override;
  bool finished() const override;

private:
  void measure(const StateVector& u);

  std::unique_ptr<TimeStepper> stepper_;
  double tolerance_;
  OdeSystem& system_;
  StateVector rate_;
};

} // namespace nsfr
