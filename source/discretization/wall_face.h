// One curved face of a wall, and the distance to it.
#pragma once

#include <array>
#include <vector>

#include "nsfr/base/point.h"
#include "nsfr/operators/matrix.h"

namespace nsfr {

/// The polynomial x(s, t) = Σ c_ij P_i(s) P_j(t) on [-1, 1]², with Legendre's P. In 2D it has no t.
class WallFace {
public:
  /// From values at the Lobatto nodes to the c_i.
  static Matrix to_modes(int degree);
  /// `coordinates` has three for each Lobatto node.
  WallFace(const std::vector<double>& coordinates, int n_directions, const Matrix& to_modes);

  /// The lower and upper corners of a box that holds the face.
  std::array<Point, 2> bounds() const;
  double distance(const Point& place) const;

private:
  /// The place, and its first two derivatives along `direction`.
  std::array<Point, 3> evaluate(const std::array<double, 2>& at, int direction) const;

  int n_directions_;
  std::array<int, 2> n_modes_;
  std::vector<Point> modes_;
};

} // namespace nsfr
