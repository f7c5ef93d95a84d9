#include "time/explicit_stepper.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "time/relaxation.h"

namespace nsfr {
namespace {

const std::string debt_key = "energy_debt";
constexpr int max_halvings = 20;

std::string short_number(double value) {
  std::ostringstream text;
  text.precision(4);
  text << value;
  return text.str();
}

} // namespace

ExplicitStepper::ExplicitStepper(const TimeSettings& settings, OdeSystem& system)
    : settings_(settings),
      system_(system),
      method_(settings.integrator, settings.relaxation, system),
      local_steps_(settings.local_steps ? system.make_local_steps() : nullptr),
      cfl_control_(settings, system),
      error_control_(method_.tableau().order, settings.end),
      can_retry_(can_retry(settings, system.traits().limited)),
      start_(can_retry_ ? system.make_vector() : StateVector()) {
  // Makes the memory's entries, with nothing in them, so that no step has to.
  cfl_control_.remember(state_, {}, 0);
}

bool ExplicitStepper::can_retry(const TimeSettings& settings, bool limited) {
  return limited || settings.local_steps || settings.relaxation ||
         settings.integrator == ExplicitIntegrator::adaptive;
}

const Survey& ExplicitStepper::survey(double time, const StateVector& u) {
  if (const std::pair key{time, u.revision()}; surveyed_ != key) {
    survey_ = system_.survey(time, u);
    surveyed_ = key;
  }
  return survey_;
}

void ExplicitStepper::sort_cells(const StateVector& u) {
  if (local_steps_)
    ratios_ = local_steps_->sort_cells(state_.time, u,
                                       cfl_control_.limits_of_any_cell(survey(state_.time, u)));
}

double ExplicitStepper::stability_limit(const StateVector& u) {
  sort_cells(u);
  return ratios_.length * cfl_control_.limit(survey(state_.time, u));
}

double ExplicitStepper::accurate_step(double dt) const {
  return is_adaptive() ? std::min(dt, error_control_.proposal(state_)) : dt;
}

double ExplicitStepper::planned_step(const StateVector& u) {
  sort_cells(u);
  const StepPlan plan = cfl_control_.plan(state_, survey(state_.time, u), u, method_.scratch());
  const double dt = accurate_step(stretch(plan) * plan.dt);
  return std::isfinite(dt) ? dt : settings_.end - state_.time;
}

std::vector<Complaint> ExplicitStepper::warnings(const StateVector& u) {
  const std::string risk = ", so the run may diverge";
  // The error control would notice an instability, but not in cells that blend.
  const bool guards_stability = is_adaptive() && !system_.traits().limited;
  if (settings_.fixed_step) {
    if (const double limit = stability_limit(u); *settings_.fixed_step > limit)
      return {{settings_.step_origin,
               "the step " + short_number(*settings_.fixed_step) +
                   " is above the stability limit of " + short_number(limit) + risk,
               "Use a smaller Step, or set CFL instead"}};
  } else if (settings_.cfl > 1 && !guards_stability) {
    return {{settings_.step_origin, "a CFL above 1 is beyond the linear stability limit" + risk,
             "Use a CFL of at most 1"}};
  }
  return {};
}

bool ExplicitStepper::finished() const {
  return has_ended(settings_, state_);
}

std::optional<StepFailure> ExplicitStepper::step(StateVector& u, double stop) {
  if (!survey(state_.time, u).admissible)
    return failure(Outcome::inadmissible);
  const StepPlan plan = cfl_control_.plan(state_, survey_, u, method_.scratch());
  state_.rhs_evaluations += plan.rhs_evaluations;
  if (cfl_control_.has_collapsed(state_, plan))
    return StepFailure{"the step has collapsed to " + short_number(plan.dt) +
                           (plan.dt < plan.stable_dt / 2 ? ", as every longer one fails"
                                                         : ", as the solution grows without bound"),
                       remedy()};
  if (is_adaptive() && error_control_.has_stalled(state_))
    return StepFailure{"even the shortest step does not meet the tolerance",
                       "Use a larger Time/Tolerance, and check the formulas for singularities"};
  if (can_retry_)
    start_ = u;

  sort_cells(u);
  double allowed_dt = stretch(plan) * plan.dt;
  double dt = accurate_step(allowed_dt);
  Attempt attempt = attempt_step(dt, stop, u);
  for (int halvings = 0; attempt.outcome != Outcome::good; attempt = attempt_step(dt, stop, u)) {
    if (!can_retry_)
      return failure(attempt.outcome);
    u = start_;
    ++state_.rejected_steps;
    if (attempt.outcome == Outcome::inaccurate)
      dt = error_control_.step_after_rejection(attempt.interval.dt, attempt.error);
    else if (halvings++ < max_halvings)
      dt = allowed_dt = attempt.interval.dt / 2;
    else
      return failure(attempt.outcome);
  }

  state_.time = attempt.interval.end;
  state_.dt = attempt.interval.dt;
  ++state_.steps;
  cfl_control_.remember(state_, plan, allowed_dt / stretch(plan));
  if (settings_.relaxation)
    state_.memory[debt_key] = energy_debt_;
  if (is_adaptive())
    error_control_.remember(state_, dt, attempt.error);
  return std::nullopt;
}

ExplicitStepper::Attempt ExplicitStepper::attempt_step(double dt, double stop, StateVector& u) {
  Attempt attempt;
  attempt.interval = fit_step(settings_, state_, dt, stop);
  integrate(attempt.interval, u);
  if (is_adaptive())
    attempt.error = relative_error(u) / settings_.tolerance;

  if (is_adaptive() && !error_control_.accepts(attempt.interval.dt, attempt.error))
    attempt.outcome = Outcome::inaccurate;
  else if (settings_.relaxation && !relax_step(attempt.interval, stop, u))
    attempt.outcome =
        survey(attempt.interval.end, u).admissible ? Outcome::not_relaxed : Outcome::inadmissible;
  else if (!survey(attempt.interval.end, u).admissible)
    attempt.outcome = Outcome::inadmissible;
  return attempt;
}

void ExplicitStepper::integrate(const StepInterval& interval, StateVector& u) {
  if (local_steps_) {
    state_.spare(local_steps_->step(interval.start, interval.dt, u));
    system_.limit(u);
  } else {
    method_.step(interval, u);
  }
  state_.rhs_evaluations += std::uint64_t{1} * ratios_.n_steps * method_.tableau().n_stages();
}

double ExplicitStepper::relative_error(const StateVector& u) {
  const double error = system_.relative_error(method_.error(), u);
  // A solution that passes through zero is measured by its size before the step.
  return error > settings_.tolerance
             ? std::min(error, system_.relative_error(method_.error(), start_))
             : error;
}

bool ExplicitStepper::relax_step(StepInterval& interval, double stop, StateVector& u) {
  const auto relax_once = [&] {
    energy_debt_ = state_.recall(debt_key);
    return relax(system_, start_, method_.entropy_change(), u, method_.scratch(), energy_debt_);
  };
  const auto gamma = relax_once();
  if (!gamma)
    return false;
  if (interval.end != stop) {
    const double reached = interval.start + *gamma * interval.dt;
    if (*gamma != 1)
      interval = {interval.start, reached - interval.start, reached};
    return true;
  }
  if (std::abs(*gamma - 1) <= 1e-13)
    return true;
  // Calling this state the one at the stop would cost an order. A second step, of dt / γ, has
  // almost the same γ and so misses by only (γ - 1)² dt.
  const double dt = interval.dt / *gamma;
  u = start_;
  integrate({interval.start, dt, interval.start + dt}, u);
  return relax_once().has_value();
}

StepFailure ExplicitStepper::failure(Outcome outcome) const {
  if (outcome == Outcome::not_relaxed)
    return {"relaxation found no step with the right change of entropy",
            "Turn off Time/Relaxation, or use a finer mesh"};
  StepFailure inadmissible = inadmissible_state(survey_, system_.traits());
  inadmissible.remedy = remedy();
  return inadmissible;
}

std::string ExplicitStepper::remedy() const {
  std::string text = settings_.fixed_step ? "Use a smaller Time/Step, or set Time/CFL instead"
                                          : "Use a smaller Time/CFL";
  const OdeTraits& traits = system_.traits();
  if (traits.flux == LinearFlux::central)
    text += "; or a Scheme/Interface flux with dissipation";
  if (!traits.limited && !settings_.relaxation)
    text += "; if the solution has shocks or steep fronts, set Scheme/Shock capturing = true";
  else
    text += "; or a finer mesh";
  return text;
}

} // namespace nsfr
