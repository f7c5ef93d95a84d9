// What the commands share in timing their work and printing for a person.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "nsfr/base/communicator.h"
#include "nsfr/base/error.h"

namespace nsfr {

/// Erases a terminal's last line.
constexpr const char* clear_line = "\r\033[K";

/// Whether a person is watching standard output.
bool output_is_terminal();

/// "45 s", "12 min 5 s" or "3 h 20 min"
std::string describe_seconds(double seconds);
/// "1.5 GB"
std::string describe_bytes(double bytes);

/// To standard error, on the root rank.
void print_warnings(const std::vector<Complaint>& warnings, const Communicator& communicator);
void print_notes(const std::vector<std::string>& notes, const Communicator& communicator);

/// Runs from its construction.
class Stopwatch {
public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

} // namespace nsfr
