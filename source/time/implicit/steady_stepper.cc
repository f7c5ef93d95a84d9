#include "nsfr/time/implicit/steady_stepper.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "time/cfl_control.h"
#include "time/implicit/line_search.h"

namespace nsfr {
namespace {

constexpr double least_cfl = 1e-3;
constexpr double greatest_cfl = 1e12;
constexpr double linear_tolerance = 1e-2;
/// Steps that may pass without a residual a tenth below the best so far.
constexpr int patience = 50;
/// A tighter tolerance is a demand that a residual of rounding errors does not satisfy.
constexpr double least_forgiving_tolerance = 1e-12;
/// A solve that stalls below this residual has found its state, and lacks only the last digits.
constexpr double nearly_steady = 1e-6;

// The entries of TimeState::memory, besides the columns of the history.
const std::string first_key = "first_residual";
const std::string first_size_key = "first_size";
const std::string previous_key = "previous_residual";
const std::string best_key = "best_residual";
const std::string best_step_key = "best_step";

/// The failure of a solve that is still far from a steady state.
StepFailure unsettled(const std::string& cause, const std::string& first_remedy = "") {
  StepFailure failure{cause, first_remedy +
                                 "Try a smaller Time/CFL, a start from a lower degree through "
                                 "Fields/Initial checkpoint, or a finer mesh. If the flow is "
                                 "unsteady, follow it with Time/Integrator = sdirk2"};
  failure.may_be_shock = true;
  return failure;
}

/// By how much the CFL number changes after a step of which `share` was taken.
double cfl_factor(double share, const LinearSolve& solve) {
  if (share == 0)
    return 0.1;
  if (share < 0.25 || solve.reduction > 0.3)
    return 0.5;
  return share == 1 && solve.reduction < 2 * linear_tolerance ? 4 : 1;
}

} // namespace

SteadyStepper::SteadyStepper(const TimeSettings& settings, OdeSystem& system)
    : settings_(settings),
      system_(system),
      newton_(settings.implicit->preconditioner, system, state_) {
  for (StateVector* vector : {&rate_, &trial_, &trial_rate_, &delta_})
    *vector = system.make_vector();
}

bool SteadyStepper::wrote(const TimeState& state) {
  return state.memory.count(first_key) > 0;
}

double SteadyStepper::stability_limit(const StateVector& u) {
  return CflControl(settings_, system_).limit(system_.survey(0, u));
}

void SteadyStepper::begin(const StateVector& u) {
  state_.time = static_cast<double>(state_.steps);
  state_.memory["cfl"] = cfl();
  system_.rate(0, u, rate_);
  measure(u);
}

// The residual is still measured against the very first one.
void SteadyStepper::begin_on_new_mesh(const StateVector& u) {
  for (const std::string& key : {previous_key, best_key})
    state_.memory.erase(key);
  state_.memory["cfl"] = std::min(cfl(), 100 * settings_.cfl);
  begin(u);
}

void SteadyStepper::measure(const StateVector& u) {
  newton_.set_scales(0, u, rate_);
  newton_.use_local_steps(cfl());
  residual_ = newton_.norm(rate_);
  measured_revision_ = u.revision();

  // As a rate, so that steps which shrink as the solution grows do not pass for convergence.
  const double as_rate = residual_ / newton_.typical_step();
  if (state_.recall(first_key) == 0) {
    state_.memory[first_key] = as_rate;
    state_.memory[first_size_key] = newton_.size();
  }
  const double relative = as_rate == 0 ? 0 : as_rate / state_.recall(first_key);
  state_.memory["residual"] = relative;
  if (relative < 0.9 * state_.recall(best_key, HUGE_VAL)) {
    state_.memory[best_key] = relative;
    state_.memory[best_step_key] = static_cast<double>(state_.steps);
  }
  has_converged_ = relative <= settings_.tolerance ||
                   (settings_.tolerance >= least_forgiving_tolerance && is_at_rounding());
}

bool SteadyStepper::is_at_rounding() const {
  // Beside a solution that grows without bound, any residual looks like rounding in the end.
  const bool is_running_away =
      newton_.size() > 2 * state_.recall(first_size_key) && state_.recall("residual") > 1e-6;
  return !is_running_away && newton_.is_rounding(residual_, state_.recall(previous_key, HUGE_VAL));
}

std::string SteadyStepper::progress() const {
  std::ostringstream text;
  text.precision(2);
  text << "the residual is " << state_.recall("residual") << " of the first, and the tolerance "
       << settings_.tolerance;
  return text.str();
}

std::optional<StepFailure> SteadyStepper::reason_to_give_up() const {
  if (!std::isfinite(residual_))
    return StepFailure{"the residual is not finite",
                       "Check the formulas for singularities, or start from a smoother state"};
  if (is_at_rounding())
    return StepFailure{"only rounding errors are left; " + progress(),
                       "Use a larger Time/Tolerance"};
  if (static_cast<double>(state_.steps) >= state_.recall(best_step_key) + patience) {
    const std::string cause =
        "it has stalled for " + std::to_string(patience) + " steps; " + progress();
    if (state_.recall("residual") < nearly_steady)
      return StepFailure{cause, "If that is close enough, set Time/Tolerance above this residual"};
    return unsettled(cause);
  }
  if (state_.steps >= static_cast<std::uint64_t>(*settings_.max_steps))
    return unsettled("Time/Max steps is reached; " + progress(),
                     "Raise Time/Max steps if the residual in history.csv is still falling. ");
  return std::nullopt;
}

std::optional<StepFailure> SteadyStepper::step(StateVector& u, double /*stop*/) {
  if (const Survey survey = system_.survey(0, u); !survey.admissible)
    return inadmissible_state(survey, system_.traits());
  if (measured_revision_ != u.revision())
    begin(u);
  if (has_converged_)
    return std::nullopt;
  if (auto failure = reason_to_give_up())
    return failure;

  state_.memory["linear_iterations"] = 0;
  newton_.linearize(0, u);
  while (!advance(u)) {
    ++state_.rejected_steps;
    if (cfl() < least_cfl)
      return unsettled("even the shortest step fails; " + progress());
  }
  state_.time = static_cast<double>(++state_.steps);
  state_.dt = 1;
  state_.memory[previous_key] = residual_;
  measure(u);
  return std::nullopt;
}

bool SteadyStepper::advance(StateVector& u) {
  newton_.use_local_steps(cfl());
  newton_.build_preconditioner();
  const LinearSolve solve = newton_.solve(rate_, linear_tolerance, delta_);
  state_.memory["linear_iterations"] += solve.iterations;

  // It is the residual of the backward Euler step that must fall. The steady one may have to rise.
  const auto is_better = [&](double share) {
    system_.rate(0, trial_, trial_rate_);
    ++state_.rhs_evaluations;
    const double residual = newton_.norm(trial_rate_, share);
    return residual < residual_ || newton_.is_rounding(residual, residual_);
  };
  const double share =
      solve.reduction < 0.9 ? search_line(system_, 0, u, delta_, trial_, is_better) : 0;
  state_.memory["cfl"] = std::min(greatest_cfl, cfl() * cfl_factor(share, solve));
  if (share == 0)
    return false;
  u = trial_;
  std::swap(rate_, trial_rate_);
  return true;
}

} // namespace nsfr
