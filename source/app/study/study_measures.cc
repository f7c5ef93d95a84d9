#include "nsfr/app/study/study_measures.h"

#include <algorithm>
#include <cmath>

#include "nsfr/base/text.h"
#include "nsfr/output/diagnostics/forces.h"

namespace nsfr {
namespace {

/// The rate shows what the scheme does in space; the energy itself, that nothing else undoes it.
void judge_energy(const RunResult& result, const StudySettings& settings, Values& values) {
  const std::vector<double> energy = result.history.column("energy");
  const std::vector<double> rates = result.history.column("energy_rate");
  const bool from_start = !rates.empty() && result.history.column("step")[0] == 0;
  if (!from_start || result.status == ExitStatus::stopped || !(energy[0] > 0))
    return;
  if (result.status == ExitStatus::diverged) {
    values["conserved"] = values["monotone"] = "no";
    return;
  }
  double drift = 0;
  double rise = 0;
  double lowest = energy[0];
  for (const double value : energy) {
    drift = std::max(drift, std::abs(value - energy[0]) / energy[0]);
    rise = std::max(rise, (value - lowest) / energy[0]);
    lowest = std::min(lowest, value);
  }
  const double least_rate = *std::min_element(rates.begin(), rates.end()) / energy[0];
  const double most_rate = *std::max_element(rates.begin(), rates.end()) / energy[0];
  const bool monotone = most_rate <= settings.rate_tolerance && rise <= settings.drift_tolerance;
  const bool conserved =
      monotone && -least_rate <= settings.rate_tolerance && drift <= settings.drift_tolerance;
  values["energy_ratio"] = energy.back() / energy[0];
  values["energy_drift"] = drift;
  values["energy_rise"] = rise;
  values["min_rate"] = least_rate;
  values["max_rate"] = most_rate;
  values["monotone"] = monotone ? "yes" : "no";
  values["conserved"] = conserved ? "yes" : "no";
}

bool is_mesh_size(const Setting& setting) {
  const std::string key = fold(setting.key);
  return key == "mesh/cells" || key == "mesh/refinements" || key == "mesh/file";
}

bool is_step_size(const Setting& setting) {
  return same_name(setting.key, "Time/Step") || same_name(setting.key, "Time/CFL");
}

/// The logarithm of the factor by which the cells, or the steps, have shrunk.
double log_refinement(const StudyRow& before, const StudyRow& row, bool in_time) {
  if (in_time)
    return before.step_or_cfl && row.step_or_cfl ? std::log(*before.step_or_cfl / *row.step_or_cfl)
                                                 : 0;
  // A box may be refined in some directions only.
  int n_refined = 0;
  if (before.cells_by_direction.size() == row.cells_by_direction.size())
    for (std::size_t d = 0; d < row.cells_by_direction.size(); ++d)
      n_refined += static_cast<int>(before.cells_by_direction[d] != row.cells_by_direction[d]);
  return std::log(row.number("cells").value_or(0) / before.number("cells").value_or(0)) /
         (n_refined > 0 ? n_refined : row.dimension);
}

} // namespace

MaybeValue look_up(const Values& values, const std::string& name) {
  const auto found = values.find(name);
  return found == values.end() ? MaybeValue() : found->second;
}

MaybeValue StudyRow::deviation(const std::string& quantity) const {
  const MaybeValue ours = look_up(values, quantity);
  const MaybeValue theirs = look_up(reference, quantity);
  if (!ours || !theirs)
    return {};
  const auto* our_number = std::get_if<double>(&*ours);
  const auto* their_number = std::get_if<double>(&*theirs);
  if (our_number != nullptr && their_number != nullptr)
    return *their_number == 0 ? MaybeValue()
                              : (*our_number - *their_number) / std::abs(*their_number);
  const bool same = our_number == nullptr && their_number == nullptr &&
                    same_name(std::get<std::string>(*ours), std::get<std::string>(*theirs));
  return same ? "same" : "differs";
}

std::optional<double> StudyRow::number(const std::string& quantity) const {
  const auto found = values.find(quantity);
  if (found == values.end() || !std::holds_alternative<double>(found->second))
    return std::nullopt;
  return std::get<double>(found->second);
}

std::vector<std::string> quantity_names(const Case& settings) {
  const EquationInfo& equation = settings.problem.equation();
  std::vector<std::string> names;
  for (const std::string prefix : {"l2_", "order_", "l1_", "linf_", "integral_"})
    for (const std::string& variable : equation.conserved)
      names.push_back(prefix + variable);
  names.insert(names.end(), {"cells", "points", "steps", "rejected_steps", "rhs_evaluations",
                             "time", "dt", "seconds", "ns_per_point_stage", "correction"});
  if (equation.quadratic_entropy)
    names.insert(names.end(), {"energy", "energy_rate", "energy_ratio", "energy_drift",
                               "energy_rise", "min_rate", "max_rate", "conserved", "monotone"});
  else
    names.insert(names.end(), {"entropy", "entropy_rate", "entropy_balance"});
  for (const Diagnostic& diagnostic : equation.diagnostics)
    names.push_back(diagnostic.name);
  for (const auto& more : {equation.viscous_diagnostics, settings.time.history_columns()})
    names.insert(names.end(), more.begin(), more.end());
  if (settings.problem.scheme.shock_capturing)
    names.emplace_back("limited_fraction");
  for (const std::string& boundary : settings.output.forces)
    for (const auto& columns :
         {Forces::columns(boundary, equation),
          Forces::later_columns(boundary, equation, settings.output.reference.has_value())})
      for (const std::string& column : columns)
        names.push_back(fold(column));
  return names;
}

Values measure(const RunResult& result, const StudySettings& settings) {
  Values values;
  if (result.status == ExitStatus::finished) {
    for (std::size_t i = 0; !result.history.rows.empty() && i < result.history.columns.size(); ++i)
      values[fold(result.history.columns[i])] = result.history.rows.back()[i];
    for (const VariableError& error : result.errors) {
      values["l1_" + error.variable] = error.l1;
      values["l2_" + error.variable] = error.l2;
      values["linf_" + error.variable] = error.linf;
    }
  }
  values["cells"] = static_cast<double>(result.cells);
  values["points"] = static_cast<double>(result.points);
  values["steps"] = static_cast<double>(result.steps);
  values["rejected_steps"] = static_cast<double>(result.rejected_steps);
  values["rhs_evaluations"] = static_cast<double>(result.rhs_evaluations);
  values["time"] = result.time;
  values["seconds"] = result.timing.seconds_stepping;
  values["ns_per_point_stage"] = result.timing.ns_per_point_stage;
  values["correction"] = result.correction;
  judge_energy(result, settings, values);
  return values;
}

std::optional<OrderAxis> order_axis(const StudyPlan& plan) {
  std::optional<OrderAxis> result;
  for (std::size_t axis = 0; axis < plan.axes.size(); ++axis) {
    // Variants count too if they set nothing but sizes, such as the cells and a step to match.
    bool only_sizes = plan.axes[axis].choices.size() > 1;
    bool in_time = true;
    for (const Choice& choice : plan.axes[axis].choices)
      for (const Setting& setting : choice.settings) {
        only_sizes = only_sizes && (is_mesh_size(setting) || is_step_size(setting));
        in_time = in_time && !is_mesh_size(setting);
      }
    if (only_sizes && (!result || result->in_time || !in_time))
      result = OrderAxis{axis, in_time};
  }
  return result;
}

void add_orders(const StudyRow& before, StudyRow& row, bool in_time) {
  Values orders;
  for (const auto& [name, value] : row.values)
    if (const auto coarse = before.number(name); coarse && starts_with(name, "l2_")) {
      const double order =
          std::log(*coarse / std::get<double>(value)) / log_refinement(before, row, in_time);
      if (std::isfinite(order))
        orders["order_" + name.substr(3)] = order;
    }
  row.values.insert(orders.begin(), orders.end());
}

} // namespace nsfr
