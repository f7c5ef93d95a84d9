#include "app/simulation/progress.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

#include "nsfr/app/simulation/console.h"

namespace nsfr {
namespace {

constexpr double terminal_period = 0.2;
constexpr double first_log_period = 2;
constexpr double longest_log_period = 300;

} // namespace

Progress::Progress(std::ostream& out, bool terminal, const TimeSettings& settings,
                   const TimeState& first)
    : out_(out),
      terminal_(terminal),
      settings_(settings),
      first_step_(first.steps),
      first_share_(share_done(first)),
      next_print_(terminal ? terminal_period : 0) {}

Progress::~Progress() {
  if (line_is_open_)
    out_ << clear_line << std::flush;
}

void Progress::update(const TimeState& state, double seconds) {
  if (seconds < next_print_)
    return;
  if (terminal_)
    out_ << clear_line << line(state, seconds) << std::flush;
  else
    out_ << line(state, seconds) << std::endl;
  line_is_open_ = terminal_;
  next_print_ =
      seconds +
      (terminal_ ? terminal_period : std::clamp(seconds / 5, first_log_period, longest_log_period));
}

double Progress::share_done(const TimeState& state) const {
  if (settings_.is_steady()) {
    const double residual = state.recall("residual", 1);
    return residual <= settings_.tolerance
               ? 1
               : std::max(0., std::log(residual) / std::log(settings_.tolerance));
  }
  const double of_time = settings_.end > 0 ? state.time / settings_.end : 1;
  const double steps = static_cast<double>(state.steps);
  return settings_.max_steps ? std::max(of_time, steps / std::max(1, *settings_.max_steps))
                             : of_time;
}

std::string Progress::line(const TimeState& state, double seconds) const {
  const double share = share_done(state);
  const double rate = static_cast<double>(state.steps - first_step_) / seconds;
  std::ostringstream text;
  text << std::setw(3) << static_cast<int>(100 * share) << "%  " << std::setprecision(3);
  if (settings_.is_steady()) { // the last digits come fastest, so the time left cannot be guessed
    text << "step " << state.steps << "  degree " << state.recall("degree") << "  residual "
         << state.recall("residual") << "  CFL " << state.recall("cfl");
    return text.str();
  }
  text << "time " << std::setprecision(5) << state.time << "  step " << state.steps << "  dt "
       << std::setprecision(3) << state.dt << "  ";
  if (rate < 100)
    text << rate << " steps/s";
  else
    text << std::lround(rate) << " steps/s";
  if (share > first_share_ && seconds >= terminal_period) // a guess from one step means little
    text << "  " << describe_seconds(seconds * (1 - share) / (share - first_share_)) << " left";
  return text.str();
}

} // namespace nsfr
