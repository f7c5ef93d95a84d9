// What a study notes of each run.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "nsfr/app/simulation/run_case.h"
#include "nsfr/app/study/study_plan.h"

namespace nsfr {

using Value = std::variant<double, std::string>;
/// By the name of the quantity.
using Values = std::map<std::string, Value>;
using MaybeValue = std::optional<Value>;

MaybeValue look_up(const Values& values, const std::string& name);

struct StudyRow {
  std::map<std::string, std::string> settings; ///< by folded key; "table" and "variant" too
  std::string status;                          ///< "skipped" or a run's status; empty until then
  std::string outcome;                         ///< of a run, as outcome_name() gives it
  std::string message;
  std::string directory;
  Values values;
  Values reference;
  std::string note;

  /// Of the settings that orders of accuracy are taken against.
  std::vector<int> cells_by_direction; ///< of a box; otherwise empty
  std::optional<double> step_or_cfl;
  int dimension = 1;

  std::optional<double> number(const std::string& quantity) const;
  /// Relative to the reference for numbers; "same" or "differs" for words.
  MaybeValue deviation(const std::string& quantity) const;
};

/// The names that Show and a reference file may use.
std::vector<std::string> quantity_names(const Case& settings);

Values measure(const RunResult& result, const StudySettings& settings);

/// The axis along which orders are taken: the last that changes the mesh, or else the step.
struct OrderAxis {
  std::size_t axis = 0;
  bool in_time = false;
};
std::optional<OrderAxis> order_axis(const StudyPlan& plan);

/// Adds order_<variable> to `row`, for each l2_<variable> that it and the row before it have.
void add_orders(const StudyRow& before, StudyRow& row, bool in_time);

} // namespace nsfr
