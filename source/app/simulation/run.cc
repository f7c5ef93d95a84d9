#include "app/simulation/run.h"

#include <algorithm>
#include <cmath>
#include <iostream>

#include "app/simulation/fastest_change.h"
#include "app/simulation/flow_speed.h"
#include "app/simulation/run_report.h"
#include "nsfr/base/text.h"
#include "nsfr/time/output_clock.h"

namespace nsfr {

Run::Run(Case settings, RunOptions options, const Communicator& communicator)
    : settings_(std::move(settings)),
      options_(std::move(options)),
      communicator_(communicator),
      watchdog_(settings_.time.wall_time, options_.is_whole_process ? process_seconds() : 0,
                communicator),
      state_(settings_, communicator, options_.study_member || options_.directory.empty()) {
  if (options_.directory.empty())
    state_.start();
  else
    files_.emplace(state_, options_);
  if (state_.resumed)
    clock_.add_earlier(state_.resumed->timing);

  print_notes(state_.damages, communicator_);
  if (!options_.study_member) {
    print_warnings(options_.warnings, communicator_);
    print_warnings(state_.warnings, communicator_);
    print_notes(state_.notes, communicator_);
  }
  if (is_talking())
    std::cout << describe_size(*state_.discretization) << std::endl;
}

bool Run::is_talking() const {
  return communicator_.is_root() && !options_.quiet && !options_.study_member;
}

void Run::require_open(const std::string& call) const {
  if (has_summary_)
    throw input_error({call, 0, ""}, "the run has finished", "Call finish() last, and only once");
}

void Run::set_solution(StateVector u) {
  require_open("set_solution");
  state_.replace_solution(std::move(u));
  if (files_)
    files_->rewrite_checkpoint(clock_.timing());
  if (result_.status == ExitStatus::diverged)
    result_ = {};
}

void Run::advance_to(double time) {
  const Origin origin{"advance_to", 0, ""};
  require_open(origin.file);
  if (settings_.time.is_steady())
    throw input_error(origin, "a steady solve has no time", "Call finish() instead");
  if (!std::isfinite(time) || !has_reached(time, state_.now().time))
    throw input_error(origin,
                      "the run is at time " + shortest_text(state_.now().time) +
                          ", and cannot go to " + shortest_text(time),
                      "Give a later time");
  state_.allow_steps_until(time);
  march(time);
  if (result_.status == ExitStatus::stopped)
    return finish(); // with the checkpoint that a stop promises
  if (result_.status == ExitStatus::finished && !has_reached(state_.now().time, time))
    throw Error(ExitStatus::stopped,
                (!settings_.time.steady_tolerance || has_ended(settings_.time, state_.now())
                     ? "Time/Max steps was reached "
                     : "Time/Steady tolerance was met ") +
                    describe_moment(state_) + ", before time " + shortest_text(time) + ".");
}

void Run::finish() {
  require_open("finish");
  march(settings_.time.end);
  callbacks_.clear();
  write_last_outputs();
  if (const auto warning = precision_warning(state_, true); warning && !options_.study_member)
    print_warnings({*warning}, communicator_);

  result_.case_name = options_.case_name;
  summarise(state_, clock_.timing(), result_);
  if (!options_.study_member &&
      std::any_of(result_.errors.begin(), result_.errors.end(),
                  [](const VariableError& error) { return !std::isfinite(error.l1); }))
    print_warnings({{settings_.problem.fields.exact.origin(),
                     "it is not finite everywhere at the end, so there are no errors",
                     "Look for a division by zero, or a root or logarithm of a negative number"}},
                   communicator_);
  if (files_)
    files_->write_summary(result_);
  has_summary_ = true;
  if (is_talking())
    std::cout << closing_lines(state_, result_)
              << (files_ ? "output in " + options_.directory.string() + "\n" : "") << std::flush;
}

/// Not before the first step, as a user of the library may set another solution until then.
void Run::begin_steps() {
  if (!state_.resumed) {
    state_.recorder.record(state_.now(), state_.u);
    if (files_) {
      files_->write_solution();
      files_->statistics().write_spectrum(state_.now(), state_.u);
    }
  }
  callbacks_ = make_callbacks(state_, files_ ? &*files_ : nullptr, clock_, watchdog_, is_talking());
}

void Run::march(double end) {
  if (callbacks_.empty())
    begin_steps();
  const std::unique_ptr<TimeStepper>& stepper = state_.stepper; // adapting makes a new one
  const auto has_arrived = [&] {
    return stepper->finished() || has_reached(stepper->state().time, end);
  };

  clock_.start_stepping();
  while (result_.status == ExitStatus::finished && !has_arrived()) {
    StepReport report;
    report.time_before = stepper->state().time;
    double stop = end;
    for (const auto& callback : callbacks_)
      if (const double asked = callback->next_stop(report.time_before, end); asked < stop)
        stop = asked;

    if (const auto failure = stepper->step(state_.u, stop)) {
      note_failure(*failure, end);
      break;
    }
    for (const auto& callback : callbacks_)
      callback->after_step(report);
    if (report.reason_to_stop && !stepper->finished()) {
      result_.status = ExitStatus::stopped;
      result_.message =
          "stopped by " + *report.reason_to_stop + " " + describe_moment(state_) + ".";
    }
  }
  clock_.pause_stepping();
  state_.recorder.flush();
}

void Run::note_failure(const StepFailure& failure, double end) {
  result_.status = ExitStatus::diverged;
  Discretization& discretization = *state_.discretization;
  if (const auto fault = discretization.formula_fault(state_.physical_time(), end)) {
    result_.message = "the run ended " + describe_moment(state_) + ": " + *fault;
    return;
  }
  const std::string event =
      settings_.time.is_steady() ? "the steady solve ended unconverged " : "the solution diverged ";
  std::string cause = failure.cause;
  // A failure that names no point has left the last good state, which shows where the trouble is.
  if (!failure.names_place)
    cause += "; " + describe_fastest_change(discretization, state_.physical_time(), state_.u);
  result_.message = Complaint{{},
                              event + describe_moment(state_) + ": " + cause,
                              remedy_minding_shocks(failure, discretization, state_.u)}
                        .text();
}

/// The checkpoint comes first, so that a resumed run knows nothing of the rest and drops it.
void Run::write_last_outputs() {
  const bool finished = result_.status == ExitStatus::finished;
  const bool stopped = result_.status == ExitStatus::stopped;
  const bool may_go_on =
      settings_.output.checkpoint_interval || settings_.time.wall_time || state_.resumed;
  // A steady solve that gives up still has a good state.
  if (files_ && (stopped || ((finished || settings_.time.is_steady()) && may_go_on)))
    files_->write_checkpoint(clock_.timing());
  if (files_ && stopped)
    result_.message += " Go on from " + files_->last_checkpoint().string() + " with --resume.";

  const bool admissible =
      finished || stopped || state_.discretization->survey(state_.now().time, state_.u).admissible;
  if (admissible)
    state_.recorder.record(state_.now(), state_.u);
  state_.recorder.flush();
  if (files_ && admissible) {
    files_->write_solution();
    files_->write_walls();
    files_->statistics().write_last(state_.now(), state_.u,
                                    state_.averages ? &*state_.averages : nullptr);
  }
}

} // namespace nsfr
