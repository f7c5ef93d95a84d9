// One run, from its settings to its output directory.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "nsfr/app/input/case.h"
#include "nsfr/base/communicator.h"
#include "nsfr/output/diagnostics/recorder.h"
#include "nsfr/output/diagnostics/summary.h"

namespace nsfr {

struct RunOptions {
  /// The caller chooses between --output, Output/Directory and the default. If it is empty, no
  /// file is written.
  std::filesystem::path directory;
  std::string case_name;
  std::string record;              ///< the text of case.prm
  std::vector<Complaint> warnings; ///< from reading the case; printed with the run's own
  bool resume = false;
  bool overwrite = false; ///< an earlier run's checkpoints may be deleted
  bool quiet = false;     ///< print only warnings
  /// Prints nothing, and writes VTU files only if Output/Solution interval asks for them.
  bool study_member = false;
  bool is_whole_process = false; ///< so Time/Wall time counts from the process's start
  std::string varied_settings;   ///< of a study member: the text of its varied.txt
};

/// The same on every rank.
struct RunResult : RunSummary {
  /// Kept only for a study member or if there is no directory.
  History history;
};

/// Collective. A run that diverges or is stopped returns, and the caller prints its message.
/// On bad input or a failed write every rank throws the same Error.
RunResult run_case(const Case& settings, const RunOptions& options,
                   const Communicator& communicator);

} // namespace nsfr
