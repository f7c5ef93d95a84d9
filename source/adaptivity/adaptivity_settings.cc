#include "nsfr/adaptivity/adaptivity_settings.h"

#include <zlib.h>

#include "nsfr/base/text.h"
#include "nsfr/base/view.h"
#include "nsfr/discretization/boundary_settings.h"

namespace nsfr {
namespace {

const Key levels_key{"Levels", "0",
                     "How often a cell may be halved beyond Mesh/Refinements. With 0 the mesh "
                     "stays as it is."};
const Key region_key{"Region", "",
                     "A formula of x, y, z and t: the least level of the cell with that centre, "
                     "such as `2*(x^2 + y^2 < 1)`."};
const Key boundaries_key{"Boundaries", "",
                         "The least level of the cells at a boundary, such as `wing:3, flap:2`."};
const Key indicator_key{
    "Indicator", "auto",
    "`auto` halves the cells that do not resolve the flow, and joins them again "
    "when they do. With `none` only Region and Boundaries count."};
const Key max_cells_key{"Max cells", "",
                        "The mesh never has more cells. Those that need it most are halved first."};

void add_boundary_level(const std::string& item, const MeshSettings& mesh, const Origin& origin,
                        Parameters& parameters, AdaptivitySettings& settings) {
  const std::size_t colon = item.rfind(':');
  if (colon == std::string::npos)
    throw InputFault(origin, cite(item) + " gives no level",
                     "Write a name and a level, as in wing:3");
  const std::string name = unquote(trim(item.substr(0, colon)));
  const double level = evaluate_constant(item.substr(colon + 1), parameters.constants());
  if (level < 0 || level != std::floor(level))
    throw InputFault(origin, "the level of " + cite(name) + " is " + shortest_text(level),
                     "Give a whole number from 0 to Levels");
  if (level > settings.levels)
    parameters.add_warning({origin,
                            cite(name) + " gets only level " + std::to_string(settings.levels) +
                                ", not " + shortest_text(level),
                            "Raise Levels"});
  const std::vector<int> boundaries = boundaries_in_group(mesh.boundaries(), name);
  if (boundaries.empty())
    throw InputFault(unknown_boundary(mesh, name, origin));
  for (const int boundary : boundaries)
    settings.boundary_levels[boundary] =
        std::max(settings.boundary_levels[boundary],
                 static_cast<int>(std::min(level, 1. * settings.levels)));
}

void read_boundary_levels(Parameters& parameters, const MeshSettings& mesh,
                          AdaptivitySettings& settings) {
  Section section = parameters.section("Adaptivity");
  settings.boundary_levels.resize(mesh.boundaries().size());
  for (const std::string& item : section.names(boundaries_key))
    try {
      if (mesh.valid && settings.is_on())
        add_boundary_level(item, mesh, section.origin(boundaries_key.name), parameters, settings);
    } catch (const InputFault& fault) {
      section.reject(boundaries_key.name, fault.complaint().cause, fault.complaint().remedy);
    }
}

void check_sizes(Section& section, const MeshSettings& mesh, const AdaptivitySettings& settings) {
  if (const int deepest = mesh.tree().deepest_level(); settings.levels > deepest)
    section.reject(levels_key.name,
                   "the cells of so many levels cannot be numbered, nor held in any memory",
                   "Use at most " + std::to_string(deepest) + " on this mesh");
  if (settings.max_cells && *settings.max_cells < mesh.n_cells())
    section.reject(
        max_cells_key.name,
        "the mesh has " + counted(mesh.source->n_cells(), "cell") + " before any is halved",
        "Allow more than that, or use a coarser mesh");
}

double signature_of(const Parameters& parameters) {
  std::string text = parameters.recorded("Fields/Constants");
  for (const Key& key : {levels_key, region_key, boundaries_key, indicator_key, max_cells_key})
    text.append("\n").append(parameters.recorded("Adaptivity/" + key.name));
  return 1. + static_cast<double>(crc32_z(0, view(text).as<Bytef>().data(), text.size()));
}

} // namespace

AdaptivitySettings read_adaptivity_settings(Parameters& parameters, Problem& problem,
                                            bool is_steady) {
  Section section = parameters.section("Adaptivity");
  AdaptivitySettings settings;
  // deal.II counts the levels of a 3D forest, with those of the roots, only to about 18.
  settings.levels = section.integer(levels_key, {0, problem.mesh.dimension == 3 ? 12. : 20.});
  settings.levels_origin = section.origin(levels_key.name);
  settings.region = section.formulas(region_key, {"the level"});
  read_boundary_levels(parameters, problem.mesh, settings);
  settings.has_indicator = section.choice<bool>(indicator_key, {{"auto", true}, {"none", false}});
  settings.max_cells = section.optional_number(max_cells_key, Range::at_least(1));
  settings.max_cells_origin = section.origin(max_cells_key.name);
  if (!settings.is_on()) {
    for (const Key& key : {region_key, boundaries_key, indicator_key, max_cells_key})
      if (!section.faulty(levels_key.name))
        section.ignore(key.name, "Levels is 0, so no cell may be halved");
    return {};
  }
  if (problem.mesh.valid)
    check_sizes(section, problem.mesh, settings);
  if (!settings.has_indicator && !section.given(region_key.name) &&
      !section.given(boundaries_key.name))
    parameters.add_warning({settings.levels_origin, "nothing asks for a cell to be halved",
                            "Set Region or Boundaries, or Indicator = auto"});
  settings.signature = signature_of(parameters);
  problem.mesh.adapts = true;
  // A steady solve has no integrals to keep, so its cells may follow the walls.
  problem.mesh.keeps_root_shapes = settings.moves() && !is_steady;
  return settings;
}

} // namespace nsfr
