#include "nsfr/app/simulation/console.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <sstream>

#include "nsfr/base/text.h"

namespace nsfr {

bool output_is_terminal() {
  const char* const kind = std::getenv("TERM");
  if (isatty(STDOUT_FILENO) == 0 || (kind != nullptr && std::string(kind) == "dumb"))
    return false;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr)
    return true;
  // mpirun gives its ranks a terminal even when its own output goes to a log.
  std::error_code ignored;
  const std::string target =
      std::filesystem::read_symlink("/proc/" + std::to_string(getppid()) + "/fd/1", ignored);
  return starts_with(target, "/dev/pts/") || starts_with(target, "/dev/tty");
}

std::string describe_seconds(double seconds) {
  std::ostringstream text;
  const long whole = std::lround(std::min(seconds, 1e12));
  if (seconds < 10)
    text << std::setprecision(2) << seconds << " s";
  else if (whole < 60)
    text << whole << " s";
  else if (whole < 3600)
    text << whole / 60 << " min " << whole % 60 << " s";
  else
    text << whole / 3600 << " h " << whole / 60 % 60 << " min";
  return text.str();
}

std::string describe_bytes(double bytes) {
  constexpr std::array<const char*, 5> units{"kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (bytes /= 1000; bytes >= 999.5 && unit + 1 < units.size(); bytes /= 1000)
    ++unit;
  std::ostringstream text;
  text.precision(3);
  text << bytes << " " << units[unit];
  return text.str();
}

void print_warnings(const std::vector<Complaint>& warnings, const Communicator& communicator) {
  if (communicator.is_root())
    for (const Complaint& warning : warnings)
      std::cerr << "warning: " + warning.text() + "\n";
}

void print_notes(const std::vector<std::string>& notes, const Communicator& communicator) {
  if (communicator.is_root())
    for (const std::string& note : notes)
      std::cerr << "note: " + note + ".\n";
}

} // namespace nsfr
