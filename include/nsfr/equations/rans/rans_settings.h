// The parameters that rans adds to those of Navier-Stokes.
#pragma once

#include "nsfr/equations/euler/gas_settings.h"
#include "nsfr/equations/navier_stokes/transport.h"

namespace nsfr {

struct RansSettings {
  /// Also refuses what the model cannot do with this gas.
  RansSettings(Parameters& parameters, const GasSettings& gas, Form form);

  /// Turns the description of the Euler equations into that of rans.
  EquationInfo extend(EquationInfo euler) const;
  /// Adds to the gas's reading of a Boundary section.
  static BoundaryCondition extend(BoundaryCondition condition, Section& section, int dimension);

  Transport transport;
  double turbulent_prandtl;
};

} // namespace nsfr
