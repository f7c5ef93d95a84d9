#include "app/simulation/run_report.h"

#include <iomanip>
#include <sstream>

#include "nsfr/app/simulation/console.h"
#include "nsfr/base/text.h"

namespace nsfr {

std::string describe_moment(const RunState& state) {
  std::ostringstream text;
  if (state.settings.time.is_steady())
    text << "at step " << state.now().steps;
  else
    text << "at time " << state.now().time << ", step " << state.now().steps;
  return text.str();
}

void summarise(const RunState& state, const Timing& timing, RunResult& result) {
  const Discretization& discretization = *state.discretization;
  const Communicator& communicator = discretization.mesh().communicator();
  const Problem& problem = discretization.problem();
  result.equation = problem.equation().name;
  result.constants = problem.equation().constants;
  result.averaged_time = state.averages ? state.averages->duration() : 0;
  result.dimension = problem.mesh.dimension;
  result.degree = problem.scheme.line.degree;
  result.correction = problem.scheme.line.correction;
  result.steady = state.settings.time.is_steady();
  result.time = state.now().time;
  result.steps = state.now().steps;
  result.rejected_steps = state.now().rejected_steps;
  result.rhs_evaluations = state.now().rhs_evaluations;
  result.cells = discretization.mesh().n_cells();
  result.points = count_points(discretization);
  result.volume = discretization.summary().volume;
  result.ranks = communicator.size();
  result.kernel = discretization.summary().kernel;
  result.single_precision = problem.scheme.single_precision;
  result.simd_width = discretization.summary().simd_width;
  if (const auto& flow = state.settings.output.reference) // from the x axis towards the lift
    result.angle_of_attack =
        180 / M_PI * std::atan2(0 - flow->lift_direction[0], flow->drag_direction[0]);
  if (result.status == ExitStatus::finished)
    result.errors = error_norms(discretization, state.physical_time(), state.u);
  result.history = state.recorder.history();

  const double stepping = communicator.max(timing.seconds_stepping);
  const double point_stages = state.now().point_stages(static_cast<double>(result.points));
  result.point_stages = static_cast<std::uint64_t>(point_stages);
  result.timing = {communicator.max(timing.seconds_total), stepping,
                   point_stages > 0 ? 1e9 * stepping * result.ranks / point_stages : 0,
                   communicator.max(timing.seconds_adapting)};
}

std::string closing_lines(const RunState& state, const RunResult& result) {
  std::ostringstream text;
  text << outcome_name(result) << " " << describe_moment(state) << ", after "
       << describe_seconds(result.timing.seconds_total) << " (" << std::fixed
       << std::setprecision(1) << result.timing.ns_per_point_stage << " ns per point and stage)\n"
       << std::scientific << std::setprecision(3);
  if (state.settings.adaptivity.is_on())
    text << counted(result.cells, "cell") << " at the end\n";
  const std::optional<double>& goal = state.settings.time.steady_tolerance;
  if (const double residual = state.now().recall("residual");
      state.settings.time.is_steady() || goal)
    text << "residual " << residual << " of the first"
         << (goal > 0 && residual > goal ? ", so the flow is not yet steady\n" : "\n");
  for (const VariableError& error : result.errors)
    text << "error of " << error.variable << ": L2 " << error.l2 << ", maximum " << error.linf
         << "\n";
  return text.str();
}

} // namespace nsfr
