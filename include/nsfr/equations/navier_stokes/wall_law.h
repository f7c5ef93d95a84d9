// The friction and heat flux of a wall whose boundary layer is turbulent and in equilibrium.
#pragma once

#include "nsfr/equations/euler/gas_settings.h"
#include "nsfr/equations/navier_stokes/transport.h"

namespace nsfr {

/// u⁺ by the law of Spalding, J. Appl. Mech. 28 (1961), given the Reynolds number u y / ν = u⁺ y⁺.
double speed_in_wall_units(double reynolds);

/// The gas at some distance from a node of the wall.
struct WallSample {
  const double* conserved;
  double distance;
  Point unit_normal;
};

class WallLaw {
public:
  WallLaw(const GasSettings& gas, const Transport& transport) : gas_(gas), transport_(transport) {}

  /// `data` come as those of a no-slip wall, with the temperature 0 if it is adiabatic. They leave
  /// with the viscous fluxes of momentum and energy along the outward normal, per area.
  void set_fluxes(const WallSample& sample, double* data) const;

private:
  GasSettings gas_;
  Transport transport_;
  double recovery_factor_ = std::cbrt(transport_.prandtl);
};

/// Reads a Boundary section for a gas that offers the type wall-model.
BoundaryCondition read_boundary_with_wall_law(Section& section, const GasSettings& gas,
                                              const Transport& transport);

} // namespace nsfr
