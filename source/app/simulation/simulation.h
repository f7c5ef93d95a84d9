// A case that is set up and ready to step.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "nsfr/app/input/case.h"
#include "nsfr/output/checkpoint/checkpoint.h"
#include "nsfr/output/diagnostics/recorder.h"
#include "nsfr/output/fields/averages.h"

namespace nsfr {

/// Every call is collective, and on bad input every rank throws the same Error.
struct Simulation {
  /// Refuses a case that will not fit in memory, or has a probe outside the mesh. There is no
  /// solution yet.
  Simulation(const Case& case_settings, const Communicator& communicator, bool keep_history);

  /// Takes the solution from Fields/Initial or Fields/Initial checkpoint.
  void start();
  /// Takes the solution and all else from the first whole one of `checkpoints`, and gives its path.
  std::filesystem::path resume(const std::vector<std::filesystem::path>& checkpoints);

  const Case& settings;
  std::vector<Complaint> warnings;
  std::vector<std::string> notes;   ///< about checkpoints
  std::vector<std::string> damages; ///< of those passed over, which even a study reports
  std::unique_ptr<Discretization> discretization;
  Recorder recorder;
  std::unique_ptr<TimeStepper> stepper;
  std::optional<Averages> averages;
  StateVector u;
  std::optional<RunPosition> resumed;

private:
  [[noreturn]] void refuse_with_faults_of_start(const Error& fault);
  void start_from_checkpoint();
  void begin_steps(bool averages_restored);
};

/// "euler in 2D: 64 cells of degree 3, 1024 points, 2 ranks"
std::string describe_size(const Discretization& discretization);
std::uint64_t count_points(const Discretization& discretization);

} // namespace nsfr
