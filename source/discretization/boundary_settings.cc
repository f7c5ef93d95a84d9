#include "nsfr/discretization/boundary_settings.h"

#include <algorithm>

#include "nsfr/base/text.h"
#include "nsfr/kernels/core/model.h"
#include "nsfr/mesh/build/where.h"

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
    add_new(names, cite_boundary(boundary));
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

int match_quality(const GroupName& group, const std::string& name) {
  const bool by_tag = group.tag >= 0 && name == std::to_string(group.tag);
  return group.name == name ? 3 : same_name(group.name, name) ? 2 : int{by_tag};
}

/// The indices of the boundaries that fit `name` best, by their own group or by any that holds
/// them.
std::vector<int> best_matches(const std::vector<Boundary>& boundaries, const std::string& name,
                              bool by_any_group) {
  std::vector<int> found;
  int best = 1;
  for (int i = 0; i < static_cast<int>(boundaries.size()); ++i) {
    int match = match_quality({boundaries[i].name, boundaries[i].tag}, name);
    if (by_any_group)
      for (const GroupName& group : boundaries[i].also_in)
        match = std::max(match, match_quality(group, name));
    if (match > best)
      found.clear();
    best = std::max(best, match);
    if (match == best)
      found.push_back(i);
  }
  return found;
}

/// Those that a Boundary subsection is for: the parts of one group.
std::vector<int> boundaries_of_label(const std::vector<Boundary>& boundaries,
                                     const std::string& label) {
  std::vector<int> found = best_matches(boundaries, label, false);
  const auto is_namesake = [&](int i) { return boundaries[i].tag != boundaries[found[0]].tag; };
  found.erase(std::remove_if(found.begin(), found.end(), is_namesake), found.end());
  return found;
}

} // namespace

std::vector<int> boundaries_in_group(const std::vector<Boundary>& boundaries,
                                     const std::string& name) {
  return best_matches(boundaries, name, true);
}

Complaint unknown_boundary(const MeshSettings& mesh, const std::string& name,
                           const Origin& origin) {
  if (const std::optional<Complaint> cause = explain_idle_group(mesh.idle_groups, name, origin))
    return *cause;
  const std::vector<Boundary> boundaries = mesh.boundaries();
  return {origin, "the mesh has no boundary " + cite(name),
          boundaries.empty() ? "It has none that is not periodic"
                             : "Apart from periodic ones it has " + list_boundaries(boundaries)};
}

BoundaryCondition read_boundary_section(Section section, const Model& model,
                                        const FieldSettings& fields) {
  BoundaryCondition condition = model.read_boundary(section);
  read_where(section); // the mesh has used it, but it belongs in this section's reference
  Formulas state = section.formulas(
      {"State", "",
       "Formulas like Initial. state, farfield: the outside; the default is Exact, else Initial. "
       "turbulent-inlet: the mean inflow, with the same default. "
       "pressure-outlet: the gas that flows back in; the default is Initial at t = 0."},
      model.info().primitive);
  if (condition.outlet) {
    condition.backflow_is_initial = state.empty();
    condition.backflow = state.empty() ? fields.initial : state;
    return condition;
  }
  if (!condition.takes_state) {
    section.ignore("State", "a boundary of this type does not use it");
    return condition;
  }
  if (state.empty())
    state = fields.exact.empty() ? fields.initial : fields.exact;
  if (state.empty() && !fields.initial_checkpoint.empty())
    section.reject("State", "there is no Exact or Initial to take the state from", "Set it");
  condition.data.push_back({state, 0, BoundaryCondition::Values::primitive_state});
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
    const std::vector<int> parts = boundaries_of_label(boundaries, label);
    if (same_name(label, "default")) {
      fallback = condition;
    } else if (!problem.mesh.valid) {
      continue;
    } else if (parts.empty()) {
      parameters.add_fault(unknown_boundary(problem.mesh, label, section.origin("")));
      stray_labels.push_back(label);
    } else if (!labels[parts[0]].empty()) {
      parameters.add_fault(
          {section.origin(""),
           cite(label) + " and " + cite(labels[parts[0]]) + " are the same boundary",
           "Keep one of the two subsections"});
    } else {
      for (const int part : parts) {
        conditions[part] = condition;
        labels[part] = label;
      }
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
