// What happens between the steps of a run. The time loop knows only this interface.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "app/simulation/run_files.h"
#include "app/simulation/run_state.h"
#include "nsfr/app/simulation/watchdog.h"

namespace nsfr {

/// A step that has just been taken, and what earlier callbacks have made of it.
struct StepReport {
  double time_before = 0;
  bool wrote_files = false;
  std::optional<std::string> reason_to_stop;
};

/// Its calls are collective. A step may take a microsecond, so what is not due must cost next to
/// nothing.
class Callback {
public:
  virtual ~Callback() = default;

  /// The latest time at which a step from `time` may end, on the way to `end`.
  virtual double next_stop(double /*time*/, double end) const { return end; }
  virtual void after_step(StepReport& report) = 0;
};

/// The time that a run has taken, with that of the runs that it resumes.
class RunClock {
public:
  Timing timing() const;
  void add_earlier(const Timing& earlier) { earlier_ = earlier; }
  /// Files are written while the stepping is paused.
  void start_stepping() { stepping_.emplace(); }
  void pause_stepping();
  void add_adapting(double seconds) { earlier_.seconds_adapting += seconds; }

private:
  Stopwatch total_;
  std::optional<Stopwatch> stepping_;
  Timing earlier_; ///< what the two above do not cover
};

/// In the order in which they must be called. `files` may be null.
std::vector<std::unique_ptr<Callback>> make_callbacks(RunState& state, RunFiles* files,
                                                      RunClock& clock, Watchdog& watchdog,
                                                      bool shows_progress);

} // namespace nsfr
