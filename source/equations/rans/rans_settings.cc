#include "nsfr/equations/rans/rans_settings.h"

namespace nsfr {

RansSettings::RansSettings(Parameters& parameters, const GasSettings& gas, Form form)
    : transport(parameters) {
  Section equation = parameters.section("Equation");
  turbulent_prandtl = equation.number(
      {"Turbulent Prandtl", "0.9", "The eddy viscosity over the eddies' diffusivity of heat."},
      Range::above(0));
  // Not by reject(), which would hide the keys of later equations from the parameter reference.
  if (gas.dimension == 1)
    parameters.add_fault({equation.origin("Dimension"), "rans needs shear, and in 1D there is none",
                          "Use a 2D or 3D mesh"});
  if (transport.viscosity == 0)
    equation.reject("Viscosity", "the turbulence model needs a viscosity", "Set one above 0");

  // Each further two-point flux would be compiled for every degree.
  Section scheme = parameters.section("Scheme");
  if (gas.volume_flux != GasVolumeFlux::ranocha)
    scheme.reject(form == Form::conservative ? "Form" : "Volume flux",
                  "rans has only the split form with the flux ranocha", "Leave it at its default");
  if (!gas.dissipates())
    scheme.reject("Interface flux", "rans needs dissipation between cells",
                  "Use roe, hllc or lax-friedrichs");
}

EquationInfo RansSettings::extend(EquationInfo euler) const {
  EquationInfo info = transport.extend(std::move(euler));
  info.name = "rans";
  info.conserved.emplace_back("density_nu_tilde");
  info.primitive.emplace_back("nu_tilde");
  info.output_fields.insert(info.output_fields.end(), {{"nu_tilde"}, {"eddy_viscosity"}});
  info.constants.emplace_back("Turbulent Prandtl", turbulent_prandtl);
  info.needs_wall_distance = true;
  return info;
}

BoundaryCondition RansSettings::extend(BoundaryCondition condition, Section& section,
                                       int dimension) {
  const Key key{"Nu tilde", "", "total-inlet, for rans: the ν̃ of the gas that enters."};
  const Formulas formulas = section.formulas(key, {key.name});
  if (GasBoundary{condition.type} != GasBoundary::total_inlet)
    section.ignore(key.name, "a boundary of this type does not use it");
  else if (formulas.empty())
    section.reject(key.name, "with rans a total-inlet needs this",
                   "Set it, usually to 3 times the viscosity over the density");
  else
    condition.data.push_back({formulas, dimension + 2, BoundaryCondition::Values::any});
  return condition;
}

} // namespace nsfr
