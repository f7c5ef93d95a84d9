// The output directory of one run, from its first file to its last.
#pragma once

#include <optional>
#include <string>

#include "app/simulation/run_state.h"
#include "nsfr/app/simulation/run_case.h"
#include "nsfr/output/diagnostics/statistics_files.h"
#include "nsfr/output/fields/solution_series.h"
#include "nsfr/output/files/run_directory.h"

namespace nsfr {

/// Every call is collective.
class RunFiles {
public:
  /// Starts or resumes the run. An earlier run's files stay until that has worked.
  RunFiles(RunState& state, const RunOptions& options);

  /// These two do nothing if this step has its file already.
  void write_solution();
  void write_checkpoint(const Timing& timing);
  /// For a solution that has changed. Does nothing unless this step has a checkpoint.
  void rewrite_checkpoint(const Timing& timing);
  /// Call after write_checkpoint().
  std::filesystem::path last_checkpoint() const;

  /// How long a checkpoint and a VTU file take: as timed, or else a guess. It does not communicate.
  double seconds_for_last_outputs() const { return checkpoint_seconds_ + solution_seconds_; }

  void write_walls();
  StatisticsFiles& statistics() { return *statistics_; }
  void write_summary(const RunSummary& summary);

private:
  void start_afresh(const std::vector<std::filesystem::path>& checkpoints);
  void resume(const std::vector<std::filesystem::path>& checkpoints);
  void write_record();
  void store_checkpoint(const std::string& name, const Timing& timing);
  bool wants_solutions() const;
  void guess_writing_times();

  RunState& state_;
  const RunOptions& options_;
  std::optional<RunDirectory> directory_;
  std::optional<SolutionSeries> solutions_;
  std::unique_ptr<StatisticsFiles> statistics_;
  std::optional<std::uint64_t> last_solution_step_;
  std::string last_checkpoint_;
  double checkpoint_seconds_ = 0;
  double solution_seconds_ = 0;
};

} // namespace nsfr
