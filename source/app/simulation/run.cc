#include "nsfr/app/simulation/run.h"

#include <iomanip>
#include <iostream>
#include <sstream>

#include "app/simulation/fastest_change.h"
#include "app/simulation/progress.h"
#include "app/simulation/run_files.h"
#include "app/simulation/shock_remedy.h"
#include "app/simulation/simulation.h"
#include "nsfr/app/simulation/console.h"
#include "nsfr/app/simulation/watchdog.h"
#include "nsfr/time/output_clock.h"

namespace nsfr {
namespace {

class Run {
public:
  Run(const Case& settings, const RunOptions& options, const Communicator& communicator)
      : settings_(settings),
        options_(options),
        communicator_(communicator),
        watchdog_(settings.time.wall_time, options.study_member ? 0 : process_seconds(),
                  communicator),
        simulation_(settings, communicator, options.study_member || options.directory.empty()),
        state_(simulation_.stepper->state()) {}

  RunResult perform() {
    begin();
    march();
    write_last_outputs();
    summarise();
    if (files_)
      files_->write_summary(result_);
    if (is_talking())
      print_summary();
    return result_;
  }

private:
  bool is_talking() const {
    return communicator_.is_root() && !options_.quiet && !options_.study_member;
  }

  /// The clock of a steady solve only counts its steps.
  double physical_time() const { return settings_.time.is_steady() ? 0 : state_.time; }

  void begin() {
    if (options_.directory.empty())
      simulation_.start();
    else
      files_.emplace(simulation_, options_);
    print_notes(simulation_.damages, communicator_);
    if (!options_.study_member) {
      print_warnings(options_.warnings, communicator_);
      print_warnings(simulation_.warnings, communicator_);
      print_notes(simulation_.notes, communicator_);
    }
    if (is_talking())
      std::cout << describe_size(*simulation_.discretization) << std::endl;

    if (simulation_.resumed) {
      earlier_ = simulation_.resumed->timing;
    } else {
      simulation_.recorder.record(state_, simulation_.u);
      if (files_)
        files_->write_solution();
    }
  }

  /// The time loop. A step may take a microsecond, so whatever is not due must cost next to
  /// nothing.
  void march() {
    const OutputClock solution_clock(settings_.output.solution_interval);
    const OutputClock checkpoint_clock(settings_.output.checkpoint_interval);
    TimeStepper& stepper = *simulation_.stepper;
    std::optional<Averages>& averages = simulation_.averages;
    std::optional<Progress> progress;
    if (is_talking())
      progress.emplace(std::cout, output_is_terminal(), settings_.time, state_);
    watchdog_.start();
    loop_clock_.emplace();

    while (!stepper.finished() && result_.status == ExitStatus::finished) {
      const double before = state_.time;
      const double stop = next_stop(before, settings_.time.end, {solution_clock, checkpoint_clock});
      if (const auto failure =
              stepper.step(simulation_.u, averages ? averages->limit_stop(before, stop) : stop)) {
        note_divergence(*failure);
        break;
      }
      if (averages)
        averages->add(state_.time, simulation_.u);
      if (state_.steps % settings_.output.history_every == 0)
        simulation_.recorder.record(state_, simulation_.u);
      const bool wrote = files_ && write_due_files(solution_clock.ticked(before, state_.time),
                                                   checkpoint_clock.ticked(before, state_.time));
      if (watchdog_.is_due() || wrote) {
        simulation_.recorder.flush();
        if (progress)
          progress->update(state_, loop_clock_->seconds());
        if (files_)
          watchdog_.allow_for_writing(files_->seconds_for_last_outputs());
        if (const auto reason = watchdog_.look(); reason && !stepper.finished())
          note_stop(*reason);
      }
    }
    earlier_.seconds_stepping = timing().seconds_stepping;
    loop_clock_.reset();
  }

  bool write_due_files(bool solution, bool checkpoint) {
    if (!solution && !checkpoint)
      return false;
    const Timing so_far = timing();
    const Stopwatch writing;
    if (solution)
      files_->write_solution();
    if (checkpoint)
      files_->write_checkpoint(so_far);
    seconds_writing_ += writing.seconds();
    return true;
  }

  std::string moment() const {
    std::ostringstream text;
    if (settings_.time.is_steady())
      text << "at step " << state_.steps;
    else
      text << "at time " << state_.time << ", step " << state_.steps;
    return text.str();
  }

  void note_divergence(const StepFailure& failure) {
    result_.status = ExitStatus::diverged;
    const std::string event = settings_.time.is_steady() ? "the steady solve ended unconverged "
                                                         : "the solution diverged ";
    std::string cause = failure.cause;
    // A failure that names no point has left the last good state, which shows where the trouble is.
    if (!failure.names_place)
      cause += "; " +
               describe_fastest_change(*simulation_.discretization, physical_time(), simulation_.u);
    const std::string remedy =
        remedy_minding_shocks(failure, *simulation_.discretization, simulation_.u);
    result_.message = Complaint{{}, event + moment() + ": " + cause, remedy}.text();
  }

  void note_stop(const std::string& reason) {
    result_.status = ExitStatus::stopped;
    result_.message = "stopped by " + reason + " " + moment() + ".";
  }

  /// The checkpoint comes first, so that a resumed run knows nothing of the rest and drops it.
  void write_last_outputs() {
    const bool finished = result_.status == ExitStatus::finished;
    const bool stopped = result_.status == ExitStatus::stopped;
    const bool may_go_on =
        settings_.output.checkpoint_interval || settings_.time.wall_time || simulation_.resumed;
    // A steady solve that gives up still has a good state.
    if (files_ && (stopped || ((finished || settings_.time.is_steady()) && may_go_on)))
      files_->write_checkpoint(timing());
    if (files_ && stopped)
      result_.message += " Go on from " + files_->last_checkpoint().string() + " with --resume.";

    const bool admissible =
        finished || stopped ||
        simulation_.discretization->survey(state_.time, simulation_.u).admissible;
    if (admissible)
      simulation_.recorder.record(state_, simulation_.u);
    simulation_.recorder.flush();
    if (files_ && admissible) {
      files_->write_solution();
      files_->write_walls();
    }
  }

  Timing timing() const {
    return {
        earlier_.seconds_total + run_clock_.seconds(),
        earlier_.seconds_stepping + (loop_clock_ ? loop_clock_->seconds() - seconds_writing_ : 0)};
  }

  void summarise() {
    const Discretization& discretization = *simulation_.discretization;
    const Problem& problem = discretization.problem();
    result_.case_name = options_.case_name;
    result_.equation = problem.equation().name;
    result_.dimension = problem.mesh.dimension;
    result_.degree = problem.scheme.line.degree;
    result_.correction = problem.scheme.line.correction;
    result_.steady = settings_.time.is_steady();
    result_.time = state_.time;
    result_.steps = state_.steps;
    result_.rejected_steps = state_.rejected_steps;
    result_.rhs_evaluations = state_.rhs_evaluations;
    result_.cells = discretization.mesh().n_cells();
    result_.points = count_points(discretization);
    result_.volume = discretization.summary().volume;
    result_.ranks = communicator_.size();
    result_.kernel = discretization.summary().kernel;
    result_.simd_width = discretization.summary().simd_width;
    if (result_.status == ExitStatus::finished)
      result_.errors = error_norms(discretization, physical_time(), simulation_.u);
    result_.history = simulation_.recorder.history();

    const double stepping = communicator_.max(timing().seconds_stepping);
    const double point_stages = static_cast<double>(result_.points) * result_.rhs_evaluations;
    result_.timing = {communicator_.max(timing().seconds_total), stepping,
                      point_stages > 0 ? 1e9 * stepping * result_.ranks / point_stages : 0};
  }

  void print_summary() const {
    std::ostringstream text;
    text << outcome_name(result_) << " " << moment() << ", after "
         << describe_seconds(result_.timing.seconds_total) << " (" << std::fixed
         << std::setprecision(1) << result_.timing.ns_per_point_stage
         << " ns per point and stage)\n"
         << std::scientific << std::setprecision(3);
    if (settings_.time.is_steady())
      text << "residual " << state_.recall("residual") << " of the first\n";
    for (const VariableError& error : result_.errors)
      text << "error of " << error.variable << ": L2 " << error.l2 << ", maximum " << error.linf
           << "\n";
    if (files_)
      text << "output in " << options_.directory.string() << "\n";
    std::cout << text.str() << std::flush;
  }

  const Case& settings_;
  const RunOptions& options_;
  const Communicator& communicator_;
  Stopwatch run_clock_;
  Watchdog watchdog_;
  Simulation simulation_;
  const TimeState& state_;
  std::optional<RunFiles> files_;
  std::optional<Stopwatch> loop_clock_; ///< while the time loop runs
  double seconds_writing_ = 0;          ///< within the time loop
  Timing earlier_;                      ///< what the clocks above do not cover
  RunResult result_;
};

} // namespace

RunResult run_case(const Case& settings, const RunOptions& options,
                   const Communicator& communicator) {
  return Run(settings, options, communicator).perform();
}

} // namespace nsfr
