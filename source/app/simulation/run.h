// One run, in any dimension: the time loop, its callbacks, and how it ends.
#pragma once

#include "app/simulation/callbacks.h"

namespace nsfr {

/// Every call is collective. On bad input or a failed write every rank throws the same Error. A run
/// that diverges or is stopped says so in result().
class Run {
public:
  /// Starts the case, or resumes it.
  Run(Case settings, RunOptions options, const Communicator& communicator);

  const RunState& state() const { return state_; }
  /// See Mesh::update_for_users().
  void update_mesh_for_users() { state_.discretization->editable_mesh().update_for_users(); }
  void set_solution(StateVector u);

  void advance_to(double time);
  /// Marches to the case's own end, and writes the last outputs and the summary.
  void finish();

  bool has_summary() const { return has_summary_; }
  /// Until there is a summary, only its status and message are set.
  const RunResult& result() const { return result_; }

private:
  bool is_talking() const;
  void require_open(const std::string& call) const;
  void begin_steps();
  void march(double end);
  void note_failure(const StepFailure& failure, double end);
  void write_last_outputs();

  Case settings_;
  RunOptions options_;
  Communicator communicator_;
  RunClock clock_;
  Watchdog watchdog_;
  RunState state_;
  std::optional<RunFiles> files_;
  std::vector<std::unique_ptr<Callback>> callbacks_; ///< empty until the first step
  RunResult result_;
  bool has_summary_ = false;
};

} // namespace nsfr
