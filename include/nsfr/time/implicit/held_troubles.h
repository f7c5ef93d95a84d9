// Shock capturing for Newton's method.
//
// The sensor turns a cell's trouble from 0 to 1 over a small change of the state, which is far more
// than a linear model can follow. So the troubles are held fixed in each iteration, and only
// between iterations do they follow the sensor. Any troubles give a conservative and stable scheme.
#pragma once

#include "nsfr/discretization/linearization.h"

namespace nsfr {

/// Its calls are collective. They do nothing unless it is `active`.
class HeldTroubles {
public:
  HeldTroubles(Linearization& system, bool active) : system_(system), active_(active) {}

  /// Raises the troubles that are clearly below the sensor's. Those above it keep the share `kept`
  /// of their excess; with all of it, they soon stop changing. Returns whether any has changed.
  bool follow(const StateVector& u, double kept);
  /// Hands back to the sensor.
  void release();

private:
  Linearization& system_;
  bool active_;
  std::vector<double> troubles_;
};

} // namespace nsfr
