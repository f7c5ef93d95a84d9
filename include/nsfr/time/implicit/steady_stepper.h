// Pseudo-transient continuation: backward Euler with each cell's own step and one Newton iteration
// for each. The steps grow while they succeed, until what is left is Newton's method for f(u) = 0.
#pragma once

#include "nsfr/time/implicit/newton_system.h"

namespace nsfr {

/// Its time counts the steps, so that is what the intervals of the output count too.
class SteadyStepper final : public TimeStepper {
public:
  static constexpr int n_vectors = 4;

  SteadyStepper(const TimeSettings& settings, OdeSystem& system);
  /// Whether `state` comes from a steady solve, and so holds no physical time.
  static bool wrote(const TimeState& state);

  TimeState& state() override { return state_; }
  void begin(const StateVector& u) override;
  void begin_on_new_mesh(const StateVector& u) override;
  /// These two are of the cell with the shortest step.
  double stability_limit(const StateVector& u) override;
  double planned_step(const StateVector& u) override { return cfl() * stability_limit(u); }
  std::vector<Complaint> warnings(const StateVector& /*u*/) override { return {}; }
  std::optional<StepFailure> step(StateVector& u, double stop) override;
  /// Only when the residual meets the tolerance.
  bool finished() const override { return has_converged_; }

private:
  double cfl() const { return state_.recall("cfl", settings_.cfl); }
  /// Takes the scales and the residual of u, whose rate is in rate_, and judges them.
  void measure(const StateVector& u);
  /// Only rounding errors are left of the residual.
  bool is_at_rounding() const;
  std::optional<StepFailure> reason_to_give_up() const;
  /// Tries one step, and sets the CFL number of the next by how it went.
  bool advance(StateVector& u);
  std::string progress() const;

  TimeSettings settings_;
  OdeSystem& system_;
  TimeState state_;
  NewtonSystem newton_;
  StateVector rate_, trial_, trial_rate_, delta_;
  std::uint64_t measured_revision_ = 0;
  double residual_ = 0;
  bool has_converged_ = false;
};

} // namespace nsfr
