// The solution at points of the user's choice.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "nsfr/discretization/nodal_space.h"

namespace nsfr {

class Probes {
public:
  /// Collective. A point on a face belongs to the cell with the lowest id, on any number of ranks.
  /// A point outside the mesh is bad input.
  Probes(const NodalSpace& space, std::vector<Point> places, const Origin& origin);
  /// Collective: finds the points again, after the mesh has changed.
  void follow_mesh() { locate(); }

  /// "time", "probe", "x", ..., the primitive variables, and a gas's temperature.
  std::vector<std::string> columns() const;
  /// Collective: one row for each probe.
  std::vector<std::vector<double>> rows(double time, const StateVector& u) const;

private:
  /// A probe in one of this rank's cells.
  struct Located {
    std::size_t probe = 0;
    int cell = 0;
    std::array<Matrix, 3> basis; ///< at the probe, along each direction
  };

  /// Returns how far each point lies outside its nearest cell, in that cell's coordinates.
  std::vector<double> locate();

  const NodalSpace& space_;
  std::vector<Point> places_;
  std::vector<Located> own_;
  std::vector<std::size_t> missing_; ///< those that finer cells at a curved wall have left outside
};

} // namespace nsfr
