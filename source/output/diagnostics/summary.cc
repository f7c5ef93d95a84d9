#include "nsfr/output/diagnostics/summary.h"

#include "nsfr/output/files/json.h"

namespace nsfr {
namespace {

JsonObject by_variable(const std::vector<VariableError>& errors, double VariableError::*norm) {
  JsonObject json;
  for (const VariableError& error : errors)
    json.number(error.variable, error.*norm);
  return json;
}

} // namespace

std::string status_name(ExitStatus status) {
  if (status == ExitStatus::finished)
    return "finished";
  return status == ExitStatus::stopped ? "stopped" : "diverged";
}

std::string outcome_name(const RunSummary& summary) {
  return summary.steady && summary.status == ExitStatus::diverged ? "unconverged"
                                                                  : status_name(summary.status);
}

std::string to_json(const RunSummary& summary) {
  JsonObject json;
  json.text("status", status_name(summary.status)).text("outcome", outcome_name(summary));
  if (!summary.message.empty())
    json.text("message", summary.message);
  json.text("case", summary.case_name)
      .text("equation", summary.equation)
      .count("dimension", summary.dimension)
      .count("degree", summary.degree)
      .number("correction", summary.correction)
      .number("time", summary.time)
      .count("steps", summary.steps)
      .count("rejected_steps", summary.rejected_steps)
      .count("rhs_evaluations", summary.rhs_evaluations)
      .count("cells", summary.cells)
      .count("points", summary.points)
      .number("volume", summary.volume)
      .count("ranks", summary.ranks)
      .text("kernel", summary.kernel)
      .count("simd_width", summary.simd_width)
      .text("precision", summary.single_precision ? "single" : "double")
      .count("point_stages", summary.point_stages);
  if (summary.angle_of_attack)
    json.number("angle_of_attack", *summary.angle_of_attack);
  if (!summary.errors.empty())
    json.object("errors", JsonObject()
                              .object("l1", by_variable(summary.errors, &VariableError::l1))
                              .object("l2", by_variable(summary.errors, &VariableError::l2))
                              .object("linf", by_variable(summary.errors, &VariableError::linf)));
  json.object("timing", JsonObject()
                            .number("seconds_total", summary.timing.seconds_total)
                            .number("seconds_stepping", summary.timing.seconds_stepping)
                            .number("ns_per_point_stage", summary.timing.ns_per_point_stage)
                            .number("seconds_adapting", summary.timing.seconds_adapting));
  JsonObject constants;
  for (const auto& [key, value] : summary.constants)
    constants.number(key, value);
  if (!summary.constants.empty())
    json.object("constants", constants);
  if (summary.averaged_time > 0)
    json.number("averaged_time", summary.averaged_time);
  return json.str();
}

} // namespace nsfr
