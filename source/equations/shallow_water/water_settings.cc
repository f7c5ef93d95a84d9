#include "nsfr/equations/shallow_water/water_settings.h"

namespace nsfr {

WaterSettings::WaterSettings(Parameters& parameters, int space_dimension)
    : dimension(space_dimension) {
  Section equation = parameters.section("Equation");
  gravity = equation.number({"Gravity", "9.81", "shallow-water: the acceleration of gravity."},
                            Range::above(0));
  has_bottom = parameters.section("Fields").given("Bottom");
  if (dimension == 3)
    equation.reject("Name", "shallow water has no third dimension", "Use a 1D or 2D mesh");

  Section scheme = parameters.section("Scheme");
  interface_flux =
      scheme.choice<WaterFlux>({"Interface flux", "lax-friedrichs", "The flux between cells."},
                               {{"lax-friedrichs", WaterFlux::lax_friedrichs},
                                {"conserving", WaterFlux::conserving},
                                {"central", WaterFlux::central}});
}

EquationInfo WaterSettings::info() const {
  EquationInfo info;
  info.name = "shallow-water";
  info.dimension = dimension;
  info.conserved = variable_names({"height"}, "momentum", dimension);
  info.primitive = variable_names({"height"}, "velocity", dimension);
  info.positive_primitives = {0};
  info.output_fields = {{"height"}, {"velocity", true}, {"froude"}};
  if (has_bottom)
    info.output_fields.insert(info.output_fields.end(), {{"bottom"}, {"surface"}});
  info.potential_in_entropy = gravity;
  info.positive_remedy +=
      ". Cover a dry bed with a thin film of water, such as 1e-10 of the depth elsewhere, and set "
      "Scheme/Shock capturing = true";
  info.diagnostics = {{"kinetic_energy"}, {"min_height", Reduction::minimum}};
  info.constants = {{"Gravity", gravity}};
  info.first_momentum = 1;
  info.linear_flux =
      interface_flux == WaterFlux::lax_friedrichs ? LinearFlux::system : LinearFlux::central;
  return info;
}

BoundaryCondition read_water_boundary(Section& section) {
  BoundaryCondition condition = read_boundary_type(section, {"state", "outflow", "slip-wall"});
  condition.takes_state = WaterBoundary{condition.type} == WaterBoundary::state;
  return condition;
}

} // namespace nsfr
