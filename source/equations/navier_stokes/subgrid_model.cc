#include "nsfr/equations/navier_stokes/subgrid_model.h"

namespace nsfr {

SubgridModel::SubgridModel(Parameters& parameters) {
  Section equation = parameters.section("Equation");
  kind = equation.choice<SubgridKind>(
      {"Subgrid model", "none",
       "navier-stokes: an eddy viscosity, for the turbulence that the mesh does not resolve."},
      {{"none", SubgridKind::none},
       {"smagorinsky", SubgridKind::smagorinsky},
       {"wale", SubgridKind::wale},
       {"vreman", SubgridKind::vreman}});
  // Another law may be built from this one's parts, and would then pass over the model.
  const std::string law = parameters.recorded("Equation/Name");
  if (kind != SubgridKind::none && !law.empty() && law != "navier-stokes")
    equation.reject("Subgrid model", law + " takes no subgrid model",
                    "Set Name = navier-stokes, or leave it out");
  const char* published = kind == SubgridKind::smagorinsky ? "0.17"
                          : kind == SubgridKind::wale      ? "0.5"
                          : kind == SubgridKind::vreman    ? "0.07"
                                                           : "";
  constant = equation.number(
      {"Subgrid constant", published,
       "The model's constant; by default 0.17 for `smagorinsky`, 0.5 for `wale` and 0.07 for "
       "`vreman`."},
      Range::at_least(0));
  prandtl = equation.number(
      {"Subgrid Prandtl", "0.9", "The Prandtl number that goes with the model's eddy viscosity."},
      Range::above(0));
  if (kind == SubgridKind::none)
    for (const char* key : {"Subgrid constant", "Subgrid Prandtl"})
      equation.ignore(key, "there is no subgrid model");
}

} // namespace nsfr
