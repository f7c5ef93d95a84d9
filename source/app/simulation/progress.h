// Shows how far a run has come.
#pragma once

#include <ostream>
#include <string>

#include "nsfr/time/time_stepper.h"

namespace nsfr {

/// A terminal gets one line that is rewritten; a log gets plain lines, ever more seldom.
class Progress {
public:
  Progress(std::ostream& out, bool terminal, const TimeSettings& settings, const TimeState& first);
  /// Clears the terminal's line.
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// `seconds` since the first state. Prints only when it is time to.
  void update(const TimeState& state, double seconds);

private:
  double share_done(const TimeState& state) const;
  std::string line(const TimeState& state, double seconds) const;

  std::ostream& out_;
  bool terminal_;
  const TimeSettings& settings_;
  std::uint64_t first_step_;
  double first_share_;
  double next_print_;
  bool line_is_open_ = false;
};

} // namespace nsfr
