#include "discretization/wall_face.h"

#include <algorithm>

#include "nsfr/operators/line_operators.h"

namespace nsfr {
namespace {

/// As [derivative][degree], up to the second derivative.
using LegendreTable = std::array<std::array<double, max_degree + 1>, 3>;

LegendreTable legendre(double s, int count) {
  LegendreTable p{{{1, s}, {0, 1}, {0, 0}}};
  for (int i = 2; i < count; ++i) {
    p[0][i] = ((2 * i - 1) * s * p[0][i - 1] - (i - 1) * p[0][i - 2]) / i;
    for (int k = 1; k < 3; ++k)
      p[k][i] = p[k][i - 2] + (2 * i - 1) * p[k - 1][i - 1];
  }
  return p;
}

} // namespace

Matrix WallFace::to_modes(int degree) {
  const std::vector<double> nodes = quadrature_rule(Quadrature::lobatto, degree + 1).nodes;
  Matrix values(degree + 1, degree + 1);
  for (int i = 0; i <= degree; ++i)
    for (int j = 0; j <= degree; ++j)
      values(i, j) = legendre(nodes[i], degree + 1)[0][j];
  return values.inverse();
}

WallFace::WallFace(const std::vector<double>& coordinates, int n_directions, const Matrix& to_modes)
    : n_directions_(n_directions),
      n_modes_{n_directions > 0 ? to_modes.rows() : 1, n_directions > 1 ? to_modes.rows() : 1} {
  const std::vector<double> modes = apply_tensor(to_modes, n_directions, 3, coordinates);
  for (std::size_t i = 0; i < modes.size(); i += 3)
    modes_.push_back({modes[i], modes[i + 1], modes[i + 2]});
}

std::array<Point, 2> WallFace::bounds() const {
  Point reach{}; // no P exceeds 1
  for (std::size_t i = 1; i < modes_.size(); ++i)
    for (int d = 0; d < 3; ++d)
      reach[d] += std::abs(modes_[i][d]);
  return {modes_[0] - reach, modes_[0] + reach};
}

std::array<Point, 3> WallFace::evaluate(const std::array<double, 2>& at, int direction) const {
  const LegendreTable s = legendre(at[0], n_modes_[0]), t = legendre(at[1], n_modes_[1]);
  std::array<Point, 3> sums{};
  for (int j = 0; j < n_modes_[1]; ++j)
    for (int i = 0; i < n_modes_[0]; ++i)
      for (int k = 0; k < 3; ++k)
        sums[k] = sums[k] + (direction == 0 ? s[k][i] * t[0][j] : s[0][i] * t[k][j]) *
                                modes_[j * n_modes_[0] + i];
  return sums;
}

/// Newton's method along each direction in turn, which makes it easy to stay on the face.
double WallFace::distance(const Point& place) const {
  constexpr int most_sweeps = 200;
  std::array<double, 2> at{};
  double best = norm(evaluate(at, 0)[0] - place);
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    double moved = 0;
    for (int d = 0; d < n_directions_; ++d) {
      const auto [point, tangent, bend] = evaluate(at, d);
      const Point offset = point - place;
      best = std::min(best, norm(offset));
      // Near a centre of curvature the second derivative vanishes, and beyond it has the wrong
      // sign.
      const double stiffness =
          std::max(dot(tangent, tangent) + dot(offset, bend), 0.1 * dot(tangent, tangent));
      const double step = std::clamp(-dot(offset, tangent) / stiffness, -1., 1.);
      const double next = std::clamp(at[d] + step, -1., 1.);
      moved = std::max(moved, std::abs(next - at[d]) * norm(tangent));
      at[d] = next;
    }
    if (!(moved > 1e-7 * best + 1e-14 * norm(place)))
      break;
  }
  return std::min(best, norm(evaluate(at, 0)[0] - place));
}

} // namespace nsfr
