// The parameters of the shallow-water equations.
#pragma once

#include "nsfr/equations/boundary_condition.h"
#include "nsfr/equations/equation_info.h"

namespace nsfr {

enum class WaterFlux { lax_friedrichs, conserving, central };
enum class WaterBoundary { state, outflow, slip_wall };

struct WaterSettings {
  WaterSettings(Parameters& parameters, int space_dimension);

  EquationInfo info() const;

  int dimension;
  double gravity;
  bool has_bottom;
  WaterFlux interface_flux;
};

BoundaryCondition read_water_boundary(Section& section);

} // namespace nsfr
