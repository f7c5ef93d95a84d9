#include "nsfr/mesh/forest/point_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {
namespace {

/// The map of one cell: the polynomial through `places`, the tensor product of `nodes`.
class InvertibleCell {
public:
  InvertibleCell(int dimension, const std::vector<double>& nodes, std::vector<Point> places)
      : dimension_(dimension), nodes_(nodes), places_(std::move(places)) {
    lower_ = upper_ = places_[0];
    for (const Point& place : places_)
      for (int d = 0; d < dimension; ++d) {
        lower_[d] = std::min(lower_[d], place[d]);
        upper_[d] = std::max(upper_[d], place[d]);
      }
  }

  /// The corners of the box around the nodes, widened on each side by a share of its size.
  std::pair<Point, Point> bounds(double margin) const {
    return {lower_ - margin * (upper_ - lower_), upper_ + margin * (upper_ - lower_)};
  }

  /// Newton's method: from the middle, and in a much bent cell again from the nearest node.
  CellPlace invert(const Point& point) const {
    std::vector<double> offsets; // from the point, so that a mesh far from 0 loses no digits
    std::size_t nearest = 0;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t node = 0; node < places_.size(); ++node) {
      const Point& place = places_[node];
      const Point offset{place[0] - point[0], place[1] - point[1], place[2] - point[2]};
      offsets.insert(offsets.end(), offset.begin(), offset.end());
      if (const double distance = std::hypot(offset[0], offset[1], offset[2]); distance < least) {
        least = distance;
        nearest = node;
      }
    }
    const CellPlace first = newton(offsets, {});
    if (first.overshoot == 0)
      return first;
    Point start{};
    for (int d = 0; d < dimension_; ++d, nearest /= nodes_.size())
      start[d] = nodes_[nearest % nodes_.size()];
    const CellPlace second = newton(offsets, start);
    return second.overshoot < first.overshoot ? second : first;
  }

private:
  /// The polynomial through `offsets`, or its derivative along `direction` if that is not -1.
  Point evaluate(const std::vector<double>& offsets, const Point& at, int direction) const {
    std::array<Matrix, 3> rows;
    std::vector<const Matrix*> factors;
    for (int d = 0; d < dimension_; ++d) {
      rows[d] = (d == direction ? lagrange_derivatives : lagrange_values)(nodes_, {at[d]});
      factors.push_back(&rows[d]);
    }
    const std::vector<double> value = apply_tensor(factors, 3, offsets);
    return {value[0], value[1], value[2]};
  }

  CellPlace newton(const std::vector<double>& offsets, Point at) const {
    constexpr double rounding = 1e-9; // of the reference cell
    constexpr double farthest = 1.25; // beyond its cell a polynomial soon means nothing
    for (int iteration = 0; iteration < 30; ++iteration) {
      std::array<Point, 3> slopes{Point{1, 0, 0}, Point{0, 1, 0}, Point{0, 0, 1}};
      for (int d = 0; d < dimension_; ++d)
        slopes[d] = evaluate(offsets, at, d);
      const Point residual = evaluate(offsets, at, -1);
      const double jacobian = jacobian_of(slopes);
      bool converged = true;
      for (int d = 0; d < dimension_; ++d) { // Cramer's rule
        std::array<Point, 3> replaced = slopes;
        replaced[d] = residual;
        const double change = jacobian_of(replaced) / jacobian;
        converged = converged && std::abs(change) < rounding;
        at[d] = std::clamp(at[d] - change, -farthest, farthest);
      }
      if (converged) {
        const double beyond = std::max({std::abs(at[0]), std::abs(at[1]), std::abs(at[2])}) - 1;
        for (double& coordinate : at)
          coordinate = std::clamp(coordinate, -1., 1.);
        return {-1, at, beyond < rounding ? 0 : beyond};
      }
    }
    return {};
  }

  int dimension_;
  const std::vector<double>& nodes_;
  std::vector<Point> places_;
  Point lower_{};
  Point upper_{};
};

bool is_between(const Point& point, const Point& lower, const Point& upper, int dimension) {
  for (int d = 0; d < dimension; ++d)
    if (point[d] < lower[d] || point[d] > upper[d])
      return false;
  return true;
}

/// Improves on `found` for the points of `by_x`, in the cells that come within `margin` of them.
void search(const Mesh& mesh, const std::vector<Point>& points,
            const std::vector<std::size_t>& by_x, double margin, std::vector<CellPlace>& found) {
  const std::vector<Cell>& cells = mesh.cells();
  const std::vector<double> nodes =
      quadrature_rule(Quadrature::lobatto, mesh.element().degree + 1).nodes;
  for (int cell = 0; !by_x.empty() && cell < static_cast<int>(cells.size()); ++cell) {
    const InvertibleCell map(mesh.dimension(), nodes, mesh.shape(cell));
    const auto [lower, upper] = map.bounds(margin);
    auto next = std::partition_point(by_x.begin(), by_x.end(),
                                     [&, x = lower[0]](std::size_t i) { return points[i][0] < x; });
    for (; next != by_x.end() && points[*next][0] <= upper[0]; ++next) {
      CellPlace& best = found[*next];
      if (!is_between(points[*next], lower, upper, mesh.dimension()) || best.is_well_inside())
        continue;
      const CellPlace place = map.invert(points[*next]);
      const bool tie = best.cell >= 0 && place.overshoot == best.overshoot;
      if (tie ? cells[cell].id < cells[best.cell].id : place.overshoot < best.overshoot)
        best = {cell, place.reference, place.overshoot};
    }
  }
}

} // namespace

bool CellPlace::is_well_inside() const {
  return overshoot == 0 && std::all_of(reference.begin(), reference.end(),
                                       [](double xi) { return std::abs(xi) < 1 - 1e-7; });
}

std::vector<CellPlace> find_points(const Mesh& mesh, const std::vector<Point>& points) {
  std::vector<std::size_t> by_x(points.size());
  std::iota(by_x.begin(), by_x.end(), 0);
  std::sort(by_x.begin(), by_x.end(),
            [&](std::size_t a, std::size_t b) { return points[a][0] < points[b][0]; });
  std::vector<CellPlace> found(points.size());
  // Most points are settled without a margin. The others need one, as a face may bulge between its
  // nodes.
  for (const double margin : {0., 0.25}) {
    search(mesh, points, by_x, margin, found);
    const auto is_settled = [&](std::size_t i) { return found[i].is_well_inside(); };
    by_x.erase(std::remove_if(by_x.begin(), by_x.end(), is_settled), by_x.end());
  }
  return found;
}

} // namespace nsfr
