// All that a study does before its first run.
#include <algorithm>
#include <sstream>

#include "app/study/study_reference.h"
#include "nsfr/app/simulation/check.h"
#include "nsfr/app/study/study.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

constexpr std::size_t max_messages = 100;

/// The members' faults, each once.
class Messages {
public:
  void add(const std::string& lines, int member) {
    std::istringstream text(lines);
    for (std::string line; std::getline(text, line);) {
      std::vector<int>& members = members_[line];
      if (members.empty())
        lines_.push_back(line);
      members.push_back(member);
    }
  }

  std::size_t size() const { return lines_.size(); }

  /// A fault that only some members have names the first of them.
  std::string text(const StudyPlan& plan, std::size_t n_members) const {
    Words result = lines_;
    for (std::string& line : result)
      if (const std::vector<int>& members = members_.at(line); members.size() < n_members)
        line += " (In the run with " + plan.describe(members[0]) + ".)";
    return join(result, "\n");
  }

private:
  Words lines_;
  std::map<std::string, std::vector<int>> members_;
};

bool has_complaint(const std::vector<Complaint>& complaints, const Complaint& complaint) {
  return std::any_of(complaints.begin(), complaints.end(),
                     [&](const Complaint& other) { return other.text() == complaint.text(); });
}

Words all_keys() {
  Words keys;
  for (const Declaration& declaration : all_parameters().declarations())
    add_new(keys, declaration.section + "/" + declaration.key.name);
  return keys;
}

/// So that the columns of study.csv do not depend on the letter case of the input.
void respell_keys(StudyPlan& plan) {
  for (const std::string& key : all_keys())
    for (Axis& axis : plan.axes) {
      if (same_name(axis.name, key))
        axis.name = key;
      for (Choice& choice : axis.choices)
        for (Setting& setting : choice.settings)
          if (same_name(setting.key, key))
            setting.key = key;
    }
}

void check_reference_keys(const StudyReference& reference, std::vector<Complaint>& faults) {
  const Words keys = all_keys();
  for (const std::string& column : reference.keys()) {
    const bool is_labelled = column.find(' ') < column.rfind('/');
    if (!is_labelled && !same_name(nearest_name(column, keys), column))
      faults.push_back(
          {reference.header_origin(), "unknown key " + cite(column), suggest(column, keys)});
  }
}

bool is_error(const std::string& quantity) {
  const std::string kind = quantity.substr(0, quantity.find('_'));
  return kind == "l1" || kind == "l2" || kind == "linf" || kind == "order";
}

std::string remedy_for_quantity(const std::string& quantity, const Words& known) {
  const auto is_force = [](const std::string& name) { return name.find("force_") != name.npos; };
  if (!is_force(quantity))
    return suggest(quantity, known);
  Words forces;
  std::copy_if(known.begin(), known.end(), std::back_inserter(forces), is_force);
  return "Name the boundary in Output/Forces" +
         (forces.empty() ? "" : ", or use one of: " + join(forces, ", "));
}

} // namespace

Study::Study(CaseFile file, const std::vector<Setting>& axes, const std::vector<Setting>& overrides,
             const Communicator& communicator)
    : communicator_(communicator) {
  StudyPlan& plan = report_.plan;
  plan = plan_study(file, axes, overrides);
  respell_keys(plan);
  const StudyReference reference(plan.settings, communicator, file.faults);
  check_reference_keys(reference, file.faults);
  base_ = file.parameters();
  for (const Setting& setting : file.content.flattened())
    case_files_.insert(setting.origin.file);

  Words keys = plan.varied_keys();
  for (const std::string& key : reference.keys())
    keys.push_back(key);
  validate(keys);
  choose_quantities(reference.quantities(), reference.header_origin());
  for (StudyRow& row : report_.rows)
    reference.apply(row);
}

Parameters Study::parameters_of(int member) const {
  Parameters parameters = base_;
  for (const Setting& setting : report_.plan.settings_of(member))
    parameters.set(setting.key, setting.value, setting.origin);
  return parameters;
}

void Study::validate(const Words& keys) {
  const StudyPlan& plan = report_.plan;
  report_.rows.resize(plan.size());
  Messages faults;
  std::size_t n_read = 0;
  std::vector<Complaint> setup_warnings;
  for (int member = 0; member < plan.size() && faults.size() < max_messages; ++member) {
    Parameters parameters = parameters_of(member);
    if (plan.skips(member)) {
      note_settings(member, parameters, keys);
      continue;
    }
    ++n_read;
    try {
      const Case settings = read_whole_case(parameters, communicator_);
      note_settings(member, parameters, keys);
      note_case(member, parameters, settings);
      if (faults.size() == 0)
        check_setup(settings, communicator_, setup_warnings);
    } catch (const Error& error) {
      if (error.status() != ExitStatus::bad_input)
        throw;
      faults.add(error.what(), member);
    }
    // A setting that has an effect on one member is no cause for a warning.
    if (n_read == 1)
      warnings_ = parameters.warnings();
    const auto absent = [&](const Complaint& w) {
      return !has_complaint(parameters.warnings(), w);
    };
    warnings_.erase(std::remove_if(warnings_.begin(), warnings_.end(), absent), warnings_.end());
  }
  if (faults.size() > 0)
    throw Error(ExitStatus::bad_input, faults.text(plan, n_read));
  if (n_read == 0)
    throw input_error({base_.file(), 0, ""}, "the study skips every run", "Skip fewer variants");
  for (const Complaint& warning : setup_warnings)
    if (warnings_.size() < max_messages && !has_complaint(warnings_, warning))
      warnings_.push_back(warning);
}

void Study::note_settings(int member, const Parameters& parameters, const Words& keys) {
  StudyRow& row = report_.rows[member];
  for (const std::string& key : keys)
    row.settings[fold(key)] = unquote(parameters.recorded(key));
  for (const Setting& setting : report_.plan.settings_of(member))
    row.settings[fold(setting.key)] = unquote(setting.value);
  for (const std::string name : {"table", "variant"})
    row.settings[name] = report_.plan.label(member, name);
}

void Study::note_case(int member, const Parameters& parameters, const Case& settings) {
  StudyRow& row = report_.rows[member];
  row.dimension = settings.problem.mesh.dimension;
  Parameters sizes = parameters;
  if (!parameters.recorded("Mesh/Cells").empty())
    row.cells_by_direction = sizes.section("Mesh").integers({"Cells", "1", ""}, row.dimension, {});
  for (const std::string key : {"Time/CFL", "Time/Step"})
    if (const std::string text = parameters.recorded(key); !text.empty())
      row.step_or_cfl = evaluate_constant(unquote(text), parameters.constants());

  const EquationInfo& equation = settings.problem.equation();
  for (const std::string& name : quantity_names(settings))
    add_new(known_quantities_, name);
  if (!settings.problem.fields.exact.empty())
    for (const std::string& variable : equation.conserved)
      add_new(report_.variables, variable);
  directory_ = settings.output.directory;
  if (const FieldSettings& fields = settings.problem.fields; !fields.initial_checkpoint.empty())
    initial_checkpoints_[fields.initial_checkpoint] = fields.initial_checkpoint_origin;
}

void Study::choose_quantities(const Words& compared, const Origin& compared_origin) {
  const StudySettings& settings = report_.plan.settings;
  std::vector<Complaint> faults;
  const auto check = [&](const std::string& name, const Origin& origin) {
    if (!contains(known_quantities_, name))
      faults.push_back(
          {origin, "unknown quantity " + cite(name), remedy_for_quantity(name, known_quantities_)});
    else if (is_error(name) && report_.variables.empty())
      warnings_.push_back({origin, cite(name) + " will be empty", "Set Fields/Exact"});
  };
  Words& shown = report_.shown;
  for (const std::string& name : settings.show) {
    add_new(shown, fold(name));
    check(fold(name), settings.show_origin);
  }
  for (const std::string& name : compared) {
    add_new(report_.compared, name);
    check(name, compared_origin);
  }
  if (!faults.empty())
    throw input_error(faults);
  if (!shown.empty())
    return;
  if (report_.variables.empty())
    shown = {contains(known_quantities_, "energy") ? "energy" : "entropy"};
  else
    shown = {"l2_" + report_.variables[0]};
  if (!report_.variables.empty() && order_axis(report_.plan))
    shown.push_back("order_" + report_.variables[0]);
  for (const Words& more : {compared, Words{"steps", "seconds"}})
    for (const std::string& name : more)
      add_new(shown, name);
}

} // namespace nsfr
