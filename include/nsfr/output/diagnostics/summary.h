// The content of summary.json.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "nsfr/base/error.h"
#include "nsfr/output/diagnostics/error_norms.h"

namespace nsfr {

struct Timing {
  double seconds_total = 0;
  double seconds_stepping = 0; ///< with the history, but without VTU files and checkpoints
  double ns_per_point_stage = 0;
  double seconds_adapting = 0; ///< no part of the stepping
};

struct RunSummary {
  ExitStatus status = ExitStatus::finished; ///< finished, diverged or stopped
  std::string message;                      ///< why, if the run did not finish
  std::string case_name;
  std::string equation;
  int dimension = 1;
  int degree = 0;
  double correction = 0;
  bool steady = false;
  double time = 0;
  std::uint64_t steps = 0;
  std::uint64_t rejected_steps = 0;
  std::uint64_t rhs_evaluations = 0;
  std::uint64_t cells = 0;
  std::uint64_t points = 0;
  std::uint64_t point_stages = 0;
  double volume = 0;
  int ranks = 1;
  std::string kernel;
  int simd_width = 1;
  bool single_precision = false;
  std::vector<std::pair<std::string, double>> constants; ///< of the equation, by their keys
  double averaged_time = 0;
  std::optional<double> angle_of_attack; ///< of Output/Reference state, in degrees
  std::vector<VariableError> errors;     ///< only of a finished run with an exact solution
  Timing timing;                         ///< of a resumed run: summed over its parts
};

/// "finished", "diverged" or "stopped".
std::string status_name(ExitStatus status);
/// The same, but "unconverged" for a steady solve that gave up. Scripts know that by its status,
/// which therefore stays "diverged"; a person is told the outcome.
std::string outcome_name(const RunSummary& summary);

std::string to_json(const RunSummary& summary);

} // namespace nsfr
