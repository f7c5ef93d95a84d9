// What only the scheme can measure, since it needs the scheme's own fluxes.
#pragma once

#include <string>
#include <vector>

#include "nsfr/base/point.h"
#include "nsfr/discretization/state_vector.h"

namespace nsfr {

struct NamedValue {
  std::string name;
  double value = 0;
};

/// What the fluid does to the boundary at one face node.
struct BoundarySample {
  Point place{};
  Point normal{}; ///< of unit length, out of the fluid
  double area = 0;
  Point inviscid_traction{}; ///< the numerical momentum flux: at a wall, pressure times normal
  Point viscous_traction{};
  double mass_flux = 0; ///< outwards, per area
  // Of a gas:
  double heat_flux = 0; ///< by conduction; outwards, per area
  double density = 0;
  double temperature = 0;
  double node_distance = 0; ///< from the face to the nearest layer of nodes that is not on it
};

/// Every call is collective.
class Gauges {
public:
  virtual ~Gauges() = default;

  /// The columns of the history after step, time and dt, without the forces.
  virtual std::vector<NamedValue> diagnostics(double time, const StateVector& u) = 0;
  /// This rank's face nodes on a boundary, for a law with momentum.
  virtual std::vector<BoundarySample> boundary_samples(double time, const StateVector& u,
                                                       int boundary) = 0;
  /// The largest share of the subcell scheme in each of this rank's cells.
  virtual std::vector<double> blending_factors(const StateVector& u) = 0;
};

} // namespace nsfr
