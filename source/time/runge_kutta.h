// One step of each explicit Runge-Kutta method, in place and with as few vectors as it can.
#pragma once

#include "nsfr/discretization/ode_system.h"
#include "nsfr/operators/integrators.h"
#include "time/step_interval.h"

namespace nsfr {

class RungeKutta {
public:
  /// Following the entropy, for relaxation, costs the fused stages of OdeSystem::advance().
  RungeKutta(ExplicitIntegrator integrator, bool follows_entropy, OdeSystem& system);
  static int n_vectors(ExplicitIntegrator integrator, bool follows_entropy);

  void step(const StepInterval& interval, StateVector& u);

  const ButcherTableau& tableau() const { return tableau_; }
  /// Of the last step: dt Σ b_i × (the entropy rate of stage i), if the entropy is followed.
  double entropy_change() const { return entropy_change_; }
  /// Of the last step of `adaptive`: its difference from the embedded method's.
  const StateVector& error() const { return sum_; }
  /// Free for any use between steps.
  StateVector& scratch() { return rate_; }

private:
  void step_low_storage(StateVector& u);
  void step_rk4(StateVector& u);
  void step_ssprk33(StateVector& u);
  void step_ssprk104(StateVector& u);
  void step_embedded_pair(StateVector& u);

  /// Sets rate_ to f(the stage's time, u).
  void evaluate(int stage, const StateVector& u);
  /// k = a k + dt f(the stage's time, u), u += b k, and the limiter.
  void advance(int stage, double a, double b, StateVector& u, bool last = false);

  ExplicitIntegrator integrator_;
  ButcherTableau tableau_;
  bool follows_entropy_;
  OdeSystem& system_;

  StepInterval interval_;
  double entropy_change_ = 0;
  StateVector rate_;  ///< also the k of fused stages
  StateVector other_; ///< a stage's state, or the step's first; empty for the lsrk methods
  StateVector sum_;   ///< a weighted sum of rates; empty if fused stages do without it
};

} // namespace nsfr
