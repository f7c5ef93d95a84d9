#include "app/simulation/callbacks.h"

#include <iostream>

#include "app/simulation/progress.h"
#include "nsfr/app/simulation/console.h"
#include "nsfr/time/output_clock.h"

namespace nsfr {
namespace {

class TakeAverages final : public Callback {
public:
  explicit TakeAverages(RunState& state) : state_(state) {}

  double next_stop(double time, double end) const override {
    return state_.averages->limit_stop(time, end);
  }
  void after_step(StepReport& /*report*/) override {
    state_.averages->add(state_.now().time, state_.u);
  }

private:
  RunState& state_;
};

class RecordHistory final : public Callback {
public:
  explicit RecordHistory(RunState& state) : state_(state) {}

  void after_step(StepReport& /*report*/) override {
    if (state_.now().steps % state_.settings.output.history_every == 0)
      state_.recorder.record(state_.now(), state_.u);
  }

private:
  RunState& state_;
};

class AdaptMesh final : public Callback {
public:
  AdaptMesh(RunState& state, RunClock& clock) : state_(state), clock_(clock) {}

  void after_step(StepReport& /*report*/) override {
    if (!state_.adaptation_is_due())
      return;
    clock_.pause_stepping();
    const Stopwatch adapting;
    const Communicator& communicator = state_.discretization->mesh().communicator();
    if (state_.adapt(Adapter::Goal::follow) && watches_step_) {
      const std::vector<Complaint> warnings = state_.stepper->warnings(state_.u);
      print_warnings(warnings, communicator);
      watches_step_ = warnings.empty();
    }
    print_warnings(state_.adapter.take_warnings(), communicator);
    clock_.add_adapting(adapting.seconds());
    clock_.start_stepping();
  }

private:
  RunState& state_;
  RunClock& clock_;
  /// Smaller cells may make a fixed step unstable.
  bool watches_step_ = state_.settings.time.fixed_step.has_value();
};

/// Steps land on the interval's multiples even if no file is written, so the solution is the same.
class WriteAtInterval final : public Callback {
public:
  WriteAtInterval(double interval, const RunState& state, RunClock& clock,
                  std::function<void()> write)
      : ticks_(interval), state_(state), clock_(clock), write_(std::move(write)) {}

  double next_stop(double time, double end) const override { return ticks_.next_stop(time, end); }
  void after_step(StepReport& report) override {
    if (!write_ || !ticks_.ticked(report.time_before, state_.now().time))
      return;
    clock_.pause_stepping();
    write_();
    clock_.start_stepping();
    report.wrote_files = true;
  }

private:
  OutputClock ticks_;
  const RunState& state_;
  RunClock& clock_;
  std::function<void()> write_;
};

/// All that goes by the wall clock: the history's flush, the progress line, signals and the limit.
class KeepWatch final : public Callback {
public:
  KeepWatch(RunState& state, const RunFiles* files, Watchdog& watchdog, bool shows_progress)
      : state_(state), files_(files), watchdog_(watchdog) {
    if (shows_progress)
      progress_.emplace(std::cout, output_is_terminal(), state.settings.time, state.now());
    watchdog.start();
  }

  void after_step(StepReport& report) override {
    if (!watchdog_.is_due() && !report.wrote_files)
      return;
    state_.recorder.flush();
    if (progress_)
      progress_->update(state_.now(), since_start_.seconds());
    if (files_)
      watchdog_.allow_for_writing(files_->seconds_for_last_outputs());
    report.reason_to_stop = watchdog_.look();
  }

private:
  RunState& state_;
  const RunFiles* files_;
  Watchdog& watchdog_;
  std::optional<Progress> progress_;
  Stopwatch since_start_;
};

} // namespace

Timing RunClock::timing() const {
  return {earlier_.seconds_total + total_.seconds(),
          earlier_.seconds_stepping + (stepping_ ? stepping_->seconds() : 0), 0,
          earlier_.seconds_adapting};
}

void RunClock::pause_stepping() {
  earlier_.seconds_stepping = timing().seconds_stepping;
  stepping_.reset();
}

std::vector<std::unique_ptr<Callback>> make_callbacks(RunState& state, RunFiles* files,
                                                      RunClock& clock, Watchdog& watchdog,
                                                      bool shows_progress) {
  std::vector<std::unique_ptr<Callback>> callbacks;
  const auto write_at = [&](const std::optional<double>& interval, std::function<void()> write) {
    if (interval)
      callbacks.push_back(std::make_unique<WriteAtInterval>(*interval, state, clock,
                                                            files ? std::move(write) : nullptr));
  };
  if (state.averages)
    callbacks.push_back(std::make_unique<TakeAverages>(state));
  callbacks.push_back(std::make_unique<RecordHistory>(state));
  if (state.settings.adaptivity.moves())
    callbacks.push_back(std::make_unique<AdaptMesh>(state, clock));
  write_at(state.settings.output.solution_interval, [files] { files->write_solution(); });
  write_at(state.settings.output.statistics.spectrum_interval,
           [files, &state] { files->statistics().write_spectrum(state.now(), state.u); });
  write_at(state.settings.output.checkpoint_interval,
           [files, &clock] { files->write_checkpoint(clock.timing()); });
  callbacks.push_back(std::make_unique<KeepWatch>(state, files, watchdog, shows_progress));
  return callbacks;
}

} // namespace nsfr
