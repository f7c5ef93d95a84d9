#include "nsfr/equations/navier_stokes/transport.h"

namespace nsfr {

Transport::Transport(Parameters& parameters) {
  Section equation = parameters.section("Equation");
  viscosity = equation.number(
      {"Viscosity", "0", "The dynamic viscosity; with `sutherland`, at the reference temperature."},
      Range::at_least(0));
  follows_sutherland =
      equation.choice<bool>({"Viscosity law", "constant", "How viscosity depends on temperature."},
                            {{"constant", false}, {"sutherland", true}});
  reference_temperature = equation.number(
      {"Reference temperature", "273.15", "Sutherland's law: where `Viscosity` holds."},
      Range::above(0));
  sutherland_temperature =
      equation.number({"Sutherland temperature", "110.4",
                       "Sutherland's constant; the default is air's, in kelvin."},
                      Range::at_least(0));
  if (!follows_sutherland)
    for (const char* key : {"Reference temperature", "Sutherland temperature"})
      equation.ignore(key, "the viscosity is constant");
  prandtl = equation.number({"Prandtl", "0.71", "The Prandtl number."}, Range::above(0));
}

EquationInfo Transport::extend(EquationInfo euler) const {
  euler.name = "navier-stokes";
  euler.viscous = true;
  euler.viscosity_at = [law = *this](double temperature) { return law.viscosity_at(temperature); };
  euler.viscous_diagnostics = {"enstrophy", "dissipation", "solenoidal_dissipation",
                               "dilatational_dissipation"};
  euler.constants.insert(
      euler.constants.end(),
      {{"Viscosity", viscosity},
       {"Prandtl", prandtl},
       {"Reference temperature", follows_sutherland ? reference_temperature : 0},
       {"Sutherland temperature", follows_sutherland ? sutherland_temperature : 0}});
  return euler;
}

} // namespace nsfr
