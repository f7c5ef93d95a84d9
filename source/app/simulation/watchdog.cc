#include "nsfr/app/simulation/watchdog.h"

#include <algorithm>
#include <atomic>
#include <ctime>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

std::atomic<int> caught_signal{0}; // MPI has threads, and any of them may run the handler

void note_signal(int signal) {
  caught_signal = signal;
}

/// Gives the action that it replaces.
struct sigaction handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  struct sigaction earlier {};
  sigaction(signal, &action, &earlier);
  return earlier;
}

std::optional<std::string> signal_name(int signal) {
  if (signal == 0)
    return {};
  return signal == SIGTERM ? "SIGTERM" : signal == SIGINT ? "SIGINT" : "SIGUSR1";
}

// Before this, the process was busy loading, so its processor time is about its age.
const double loading_seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
const Stopwatch since_loading;

} // namespace

void note_stop_requests() {
  handle(SIGUSR1, note_signal);
  sigset_t held{};
  sigemptyset(&held);
  sigaddset(&held, SIGUSR1);
  pthread_sigmask(SIG_UNBLOCK, &held, nullptr);
}

SignalCatcher::SignalCatcher() {
  for (const int signal : {SIGTERM, SIGINT})
    earlier_.emplace_back(signal, handle(signal, note_signal));
  for (const int signal : {SIGPIPE, SIGXFSZ})
    earlier_.emplace_back(signal, handle(signal, SIG_IGN));
}

SignalCatcher::~SignalCatcher() {
  for (const auto& [signal, action] : earlier_)
    sigaction(signal, &action, nullptr);
}

std::optional<std::string> noted_signal(const Communicator& communicator) {
  return signal_name(static_cast<int>(communicator.max(static_cast<double>(caught_signal))));
}

double process_seconds() {
  return loading_seconds + since_loading.seconds();
}

Watchdog::Watchdog(std::optional<double> wall_time, double seconds_used,
                   const Communicator& communicator)
    : wall_time_(wall_time), seconds_used_(seconds_used), communicator_(communicator) {}

void Watchdog::start() {
  last_look_ = communicator_.max(seconds_used_ + clock_.seconds());
}

std::optional<std::string> Watchdog::look() {
  std::vector<double> shared{static_cast<double>(caught_signal), seconds_used_ + clock_.seconds(),
                             writing_seconds_};
  communicator_.max(shared);
  const int signal = static_cast<int>(shared[0]);
  const double now = shared[1];
  const double writing_seconds = shared[2];

  constexpr double wanted_gap = 0.05;
  const double gap = now - last_look_;
  const double growth = 2 * gap < wanted_gap ? 2 : wanted_gap / gap;
  steps_between_looks_ = std::max<std::uint64_t>(1, steps_since_look_ * growth);
  steps_since_look_ = 0;
  last_look_ = now;
  longest_gap_ = std::max(longest_gap_, gap);

  if (signal != 0)
    return signal_name(signal);
  constexpr double launch_and_exit = 0.3; // seconds that the process cannot see
  if (wall_time_ &&
      now + 1.5 * longest_gap_ + 2 * writing_seconds + launch_and_exit > 0.99 * *wall_time_)
    return "the wall time of " + shortest_text(*wall_time_) + " s";
  return {};
}

} // namespace nsfr
