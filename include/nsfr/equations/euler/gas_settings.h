// The parameters of the Euler equations, which Navier-Stokes shares.
#pragma once

#include "nsfr/equations/boundary_condition.h"
#include "nsfr/equations/equation_info.h"

namespace nsfr {

enum class GasVolumeFlux { ranocha, chandrashekar, kennedy_gruber, pirozzoli, central };
enum class GasInterfaceFlux { lax_friedrichs, conserving, central, roe, hllc };

/// An outlet's data are primitive variables. An inlet's are its total pressure, direction and total
/// temperature. Wall data hold the velocity in place of the momentum and the temperature in that of
/// the energy. A modelled wall's are turned into its viscous fluxes before each stage.
enum class GasBoundary {
  state,
  farfield,
  outflow,
  pressure_outlet,
  total_inlet,
  slip_wall,
  adiabatic_wall,
  isothermal_wall,
  modelled_wall
};

struct GasSettings {
  GasSettings(Parameters& parameters, int space_dimension, Form form);

  EquationInfo info() const;
  BoundaryCondition read_boundary(Section& section, bool viscous, bool has_wall_law = false) const;
  bool dissipates() const {
    return interface_flux != GasInterfaceFlux::conserving &&
           interface_flux != GasInterfaceFlux::central;
  }

  int dimension;
  double gamma;
  double gas_constant;
  Point body_force{};
  GasVolumeFlux volume_flux;
  GasInterfaceFlux interface_flux;
};

} // namespace nsfr
