// Decides, alike on all ranks, when a signal or the wall-time limit stops a run.
#pragma once

#include <csignal>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "nsfr/app/simulation/console.h"
#include "nsfr/base/communicator.h"

namespace nsfr {

// Signals belong to the process, so only the program catches them. A run merely heeds what is
// noted.

/// From now on SIGUSR1 is only noted, and so is one that has been held back.
void note_stop_requests();

/// While it lives, SIGTERM and SIGINT are only noted too, and a closed pipe or a file at its size
/// limit makes a write fail instead of ending the process.
class SignalCatcher {
public:
  SignalCatcher();
  ~SignalCatcher();
  SignalCatcher(const SignalCatcher&) = delete;
  SignalCatcher& operator=(const SignalCatcher&) = delete;

private:
  std::vector<std::pair<int, struct sigaction>> earlier_;
};

/// Collective. The name of a signal that any rank has noted.
std::optional<std::string> noted_signal(const Communicator& communicator);

/// Since the process began, with the time that loading its libraries took.
double process_seconds();

/// A look at the clock costs a collective operation, so the ranks agree each time on how many
/// steps to take before the next: about a twentieth of a second's worth.
class Watchdog {
public:
  /// `seconds_used` of the wall time are gone already.
  Watchdog(std::optional<double> wall_time, double seconds_used, const Communicator& communicator);

  /// Call when the steps begin.
  void start();
  /// Call after each step.
  bool is_due() { return ++steps_since_look_ >= steps_between_looks_; }
  /// Collective. Says why the run must stop now, if it must.
  std::optional<std::string> look();
  /// How long the last outputs of a stopped run are expected to take.
  void allow_for_writing(double seconds) { writing_seconds_ = seconds; }

private:
  std::optional<double> wall_time_;
  double seconds_used_;
  Communicator communicator_;
  Stopwatch clock_;
  double last_look_ = 0;
  double longest_gap_ = 0; ///< between two looks
  double writing_seconds_ = 0;
  std::uint64_t steps_since_look_ = 0;
  std::uint64_t steps_between_looks_ = 1;
};

} // namespace nsfr
