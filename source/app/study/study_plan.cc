#include "nsfr/app/study/study_plan.h"

#include <algorithm>
#include <map>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

constexpr int max_study_members = 10'000;
constexpr std::size_t max_varied_keys = 200;

bool has_name(const std::vector<std::string>& names, const std::string& name) {
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string& other) { return same_name(other, name); });
}

class Planner {
public:
  explicit Planner(std::vector<Complaint>& faults) : faults_(faults) {}

  void read_block(const Block& block) {
    const std::string kind = block.name.substr(0, block.name.find(' '));
    const std::string label = unquote(trim(block.name.substr(kind.size())));
    if (same_name(block.name, "Vary")) {
      for (const Setting& setting : block.flattened())
        vary(setting);
    } else if (!same_name(kind, "Variant") && !same_name(kind, "Table")) {
      faults_.push_back({block.origin, "unknown subsection " + cite(block.name) + " in Study",
                         suggest(kind, {"Vary", "Variant", "Table"})});
    } else if (label.empty()) {
      faults_.push_back({block.origin, "the subsection " + cite(kind) + " has no name",
                         "Write 'subsection " + kind + " NAME'"});
    } else {
      add_choice(same_name(kind, "Table") ? tables_ : variants_, label, block);
    }
  }

  void vary(const Setting& setting) {
    if (!names_a_key(setting))
      return;
    Axis axis{setting.key, {}};
    for (const std::string& value : split(setting.value, "|"))
      axis.choices.push_back({value, {{setting.key, value, setting.origin}}, {}});
    const auto [place, is_new] = key_index_.try_emplace(fold(setting.key), keys_.size());
    if (is_new)
      keys_.push_back(axis);
    else if (setting.origin.line == 0 &&
             keys_[place->second].choices[0].settings[0].origin.line > 0)
      keys_[place->second] = axis;
    else
      faults_.push_back({setting.origin, cite(setting.key) + " is varied twice",
                         "Give all its values at once: a | b | c"});
  }

  void override_with(const Setting& setting) {
    if (const auto place = key_index_.find(fold(setting.key)); place != key_index_.end())
      keys_[place->second].choices = {{setting.value, {setting}, {}}};
    for (const Axis* axis : {&tables_, &variants_})
      for (const Choice& choice : axis->choices)
        for (const Setting& own : choice.settings)
          if (same_name(own.key, setting.key))
            return faults_.push_back({setting.origin,
                                      cite(setting.key) + " contradicts the study's " + axis->name +
                                          " " + cite(choice.label) + ", which sets it too",
                                      "Change it in the case file"});
  }

  std::vector<Axis> axes() {
    std::vector<Axis> result;
    for (const Axis* axis : {&tables_, &variants_})
      if (!axis->choices.empty())
        result.push_back(*axis);
    result.insert(result.end(), keys_.begin(), keys_.end());
    check_skips();
    check_overlap(result);
    return result;
  }

private:
  bool names_a_key(const Setting& setting) {
    if (setting.key.find('/') != std::string::npos)
      return true;
    faults_.push_back({setting.origin, cite(setting.key) + " lacks its subsection",
                       "Write Section/Key, as in Scheme/Degree"});
    return false;
  }

  void add_choice(Axis& axis, const std::string& label, const Block& block) {
    Choice choice{label, {}, {}};
    for (const Setting& setting : block.flattened())
      if (&axis == &tables_ && same_name(setting.key, "Skip")) {
        choice.skipped_variants = split_quoted(setting.value);
        skips_.push_back(setting);
      } else if (names_a_key(setting)) {
        choice.settings.push_back(setting);
      }
    axis.choices.push_back(choice);
  }

  void check_skips() {
    std::vector<std::string> names;
    for (const Choice& variant : variants_.choices)
      names.push_back(variant.label);
    for (const Setting& skip : skips_)
      for (const std::string& name : split_quoted(skip.value))
        if (!name.empty() && !has_name(names, name))
          faults_.push_back(
              {skip.origin, "there is no variant " + cite(name), suggest(name, names)});
  }

  /// If two axes set one key, the label of one of them would be untrue.
  void check_overlap(const std::vector<Axis>& all) {
    std::map<std::string, const Axis*> owners;
    for (const Axis& axis : all)
      for (const Choice& choice : axis.choices)
        for (const Setting& setting : choice.settings)
          if (const Axis* owner = owners.try_emplace(fold(setting.key), &axis).first->second;
              owner != &axis)
            faults_.push_back({setting.origin,
                               cite(setting.key) + " is set by a " + owner->name + " as well",
                               "Vary it in one way only"});
  }

  std::vector<Complaint>& faults_;
  Axis tables_{"table", {}};
  Axis variants_{"variant", {}};
  std::vector<Axis> keys_;
  std::map<std::string, std::size_t> key_index_;
  std::vector<Setting> skips_;
};

StudySettings settings_of_block(const Block& block, CaseFile& file) {
  Parameters parameters(file.content.origin.file);
  for (const Setting& setting : block.settings)
    if (setting.key.find('/') == std::string::npos)
      parameters.set("Study/" + setting.key, setting.value, setting.origin);
    else
      file.faults.push_back({setting.origin, cite(setting.key) + " is not a key of Study",
                             "Put it into a subsection Vary, Variant or Table"});
  StudySettings settings = read_study_settings(parameters);
  try {
    parameters.finish();
  } catch (const Error&) {
    // These are reported together with the members' faults.
    file.faults.insert(file.faults.end(), parameters.faults().begin(), parameters.faults().end());
  }
  return settings;
}

} // namespace

int StudyPlan::size() const {
  return axes.empty() ? 1 : stride(0) * static_cast<int>(axes[0].choices.size());
}

int StudyPlan::stride(std::size_t axis) const {
  int result = 1;
  for (std::size_t later = axis + 1; later < axes.size(); ++later)
    result *= static_cast<int>(axes[later].choices.size());
  return result;
}

int StudyPlan::choice_index(int member, std::size_t axis) const {
  return member / stride(axis) % static_cast<int>(axes[axis].choices.size());
}

const Choice& StudyPlan::choice(int member, std::size_t axis) const {
  return axes[axis].choices[choice_index(member, axis)];
}

std::string StudyPlan::label(int member, const std::string& axis_name) const {
  for (std::size_t axis = 0; axis < axes.size(); ++axis)
    if (same_name(axes[axis].name, axis_name))
      return choice(member, axis).label;
  return "";
}

std::vector<Setting> StudyPlan::settings_of(int member) const {
  std::vector<Setting> result;
  for (std::size_t axis = 0; axis < axes.size(); ++axis)
    for (const Setting& setting : choice(member, axis).settings)
      result.push_back(setting);
  return result;
}

bool StudyPlan::skips(int member) const {
  const std::string variant = label(member, "variant");
  return !variant.empty() && has_name(choice(member, 0).skipped_variants, variant);
}

std::string StudyPlan::describe(int member) const {
  std::vector<std::string> parts;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    const std::string& text = choice(member, axis).label;
    parts.push_back(axes[axis].name + (axes[axis].is_key() ? " = " + text : " " + cite(text)));
  }
  return join(parts, ", ");
}

std::vector<std::string> StudyPlan::varied_keys() const {
  std::vector<std::string> keys;
  for (const Axis& axis : axes)
    for (const Choice& option : axis.choices)
      for (const Setting& setting : option.settings)
        if (!has_name(keys, setting.key))
          keys.push_back(setting.key);
  return keys;
}

StudyPlan plan_study(CaseFile& file, const std::vector<Setting>& more_axes,
                     const std::vector<Setting>& overrides) {
  const Block none{"Study", file.content.origin, {}, {}};
  const Block& study = file.content.find("Study") != nullptr ? *file.content.find("Study") : none;
  Planner planner(file.faults);
  for (const Block& block : study.blocks)
    planner.read_block(block);
  for (const Setting& setting : overrides)
    planner.override_with(setting);
  for (const Setting& setting : more_axes)
    planner.vary(setting);

  StudyPlan plan{settings_of_block(study, file), planner.axes()};
  double n_members = 1;
  std::size_t n_settings = 0;
  for (const Axis& axis : plan.axes) {
    n_members *= static_cast<double>(axis.choices.size());
    n_settings += axis.choices[0].settings.size();
  }
  if (n_members > max_study_members || n_settings > max_varied_keys)
    throw input_error(study.origin,
                      "the study is past the limit of " + std::to_string(max_study_members) +
                          " runs or " + std::to_string(max_varied_keys) + " varied keys",
                      "Vary fewer keys or values");
  return plan;
}

} // namespace nsfr
