#include "nsfr/discretization/boundary_settings.h"

#include <algorithm>

#include "nsfr/base/text.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {
namespace {

std::string cite_boundary(const Boundary& boundary) {
  const std::string tag = std::to_string(boundary.tag);
  return cite(boundary.name) +
         (boundary.tag >= 0 && boundary.name != tag ? " (tag " + tag + ")" : "");
}

std::string list_boundaries(const std::vector<Boundary>& boundaries) {
  std::vector<std::string> names;
  names.reserve(boundaries.size());
  for (const Boundary& boundary : boundaries)
    names.push_back(cite_boundary(boundary));
  return join(names, ", ");
}

/// Drops the boundaries that `label`, which matches none, was probably meant for.
void drop_misspelt(const std::string& label, std::vector<Boundary>& bare) {
  std::vector<std::string> names{"default"};
  for (const Boundary& boundary : bare)
    names.push_back(boundary.name);
  const std::string meant = nearest_name(label, names);
  const auto is_meant = [&](const Boundary& boundary) {
    return meant == "default" || meant == boundary.name;
  };
  bare.erase(std::remove_if(bare.begin(), bare.end(), is_meant), bare.end());
}

} // namespace

int find_boundary(const std::vector<Boundary>& boundaries, const std::string& name) {
  int found = -1;
  int best = 0;
  for (int i = 0; i < static_cast<int>(boundaries.size()); ++i) {
    const Boundary& boundary = boundaries[i];
    const bool by_tag = boundary.tag >= 0 && name == std::to_string(boundary.tag);
    const int match = boundary.name == name ? 3 : same_name(boundary.name, name) ? 2 : int{by_tag};
    if (match > best) {
      best = match;
      found = i;
    }
  }
  return found;
}

Complaint unknown_boundary(const std::vector<Boundary>& boundaries, const std::string& name,
                           const Origin& origin) {
  return {origin, "the mesh has no boundary " + cite(name),
          boundaries.empty() ? "It has none that is not periodic"
                             : "Apart from periodic ones it has " + list_boundaries(boundaries)};
}

BoundaryCondition read_boundary_section(Section section, const Model& model,
                                        const FieldSettings& fields) {
  BoundaryCondition condition = model.read_boundary(section);
  Formulas state = section.formulas(
      {"State", "", "state, farfield: formulas like Initial. The default is Exact, else Initial."},
      model.info().primitive);
  if (!condition.takes_state) {
    section.ignore("State", "a boundary of this type does not use it");
    return condition;
  }
  if (state.empty())
    state = fields.exact.empty() ? fields.initial : fields.exact;
  if (state.empty() && !fields.initial_checkpoint.empty())
    section.reject("State", "there is no Exact or Initial to take the state from", "Set it");
  condition.data.push_back({state});
  return condition;
}

std::vector<BoundaryCondition> read_boundaries(Parameters& parameters, const Problem& problem) {
  const std::vector<Boundary> boundaries = problem.mesh.boundaries();
  std::vector<BoundaryCondition> conditions(boundaries.size());
  std::vector<std::string> labels(boundaries.size());
  std::optional<BoundaryCondition> fallback;
  std::vector<std::string> stray_labels;

  for (const std::string& label : parameters.labels("Boundary")) {
    const Section section = parameters.section("Boundary " + label);
    const BoundaryCondition condition =
        read_boundary_section(section, *problem.model, problem.fields);
    const int index = find_boundary(boundaries, label);
    if (same_name(label, "default")) {
      fallback = condition;
    } else if (!problem.mesh.valid) {
      continue;
    } else if (index < 0) {
      parameters.add_fault(unknown_boundary(boundaries, label, section.origin("")));
      stray_labels.push_back(label);
    } else if (!labels[index].empty()) {
      parameters.add_fault({section.origin(""),
                            cite(label) + " and " + cite(labels[index]) + " are the same boundary",
                            "Keep one of the two subsections"});
    } else {
      conditions[index] = condition;
      labels[index] = label;
    }
  }

  std::vector<Boundary> bare;
  for (std::size_t i = 0; i < boundaries.size(); ++i)
    if (labels[i].empty() && fallback)
      conditions[i] = *fallback;
    else if (labels[i].empty())
      bare.push_back(boundaries[i]);
  // A misspelt label has been reported already, with the same list.
  for (const std::string& label : stray_labels)
    drop_misspelt(label, bare);
  if (!bare.empty() && problem.mesh.valid)
    parameters.add_fault({parameters.section("Mesh").origin(""),
                          "no condition is given for " + list_boundaries(bare),
                          "Add 'subsection Boundary " + bare[0].name +
                              "' with a Type, or 'subsection Boundary default', or set "
                              "Mesh/Periodic. The mesh has " +
                              list_boundaries(boundaries)});
  return conditions;
}

} // namespace nsfr
