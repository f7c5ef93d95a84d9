// Many runs of one case in one process, and the tables that compare them.
#pragma once

#include <map>
#include <ostream>
#include <set>

#include "nsfr/app/study/study_report.h"

namespace nsfr {

class RunDirectory;

/// Every call is collective, and every rank throws the same Error.
class Study {
public:
  /// Validates every member, and throws one error with the faults of all.
  Study(CaseFile file, const std::vector<Setting>& axes, const std::vector<Setting>& overrides,
        const Communicator& communicator);

  const std::vector<Complaint>& warnings() const { return warnings_; }
  /// Output/Directory; empty if the case names none.
  const std::filesystem::path& directory() const { return directory_; }

  /// For `nsfr check`.
  void describe(std::ostream& out) const;

  /// Gives each member a directory within options.directory. A member that diverges is recorded;
  /// a signal or the wall time ends the study with an Error.
  void run(const RunOptions& options, std::ostream& out);

private:
  Parameters parameters_of(int member) const;
  void validate(const std::vector<std::string>& keys);
  void note_settings(int member, const Parameters& parameters,
                     const std::vector<std::string>& keys);
  void note_case(int member, const Parameters& parameters, const Case& settings);
  void choose_quantities(const std::vector<std::string>& compared, const Origin& compared_origin);
  void run_member(int member, const RunOptions& options);

  /// A line for each varied key, in an order that does not depend on that of the axes.
  std::string varied_settings(int member) const;
  /// False for a member that is skipped, or that only an earlier, larger study had.
  bool makes_run(int member) const;
  /// Refuses to lose a checkpoint, or to go on from another member's. Says whether any is resumed.
  bool check_earlier_output(const RunOptions& options) const;
  void check_resumable(int member, const std::filesystem::path& path) const;
  void remove_earlier_output(RunDirectory& directory, const RunOptions& options) const;

  Communicator communicator_;
  Parameters base_;
  StudyReport report_;
  std::vector<std::string> known_quantities_;
  std::vector<Complaint> warnings_;
  std::filesystem::path directory_;
  // The input, which must outlast the clearing of the directory.
  std::set<std::string> case_files_;
  std::map<std::filesystem::path, Origin> initial_checkpoints_;
};

} // namespace nsfr
