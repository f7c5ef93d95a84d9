#include "mesh/build/patch.h"

#include <algorithm>

namespace nsfr {
namespace {

constexpr int max_nodes_per_line = max_cell_order + 1;

// The Lagrange polynomials of n equally spaced nodes on [0, 1], and their slopes.
struct LineBasis {
  std::array<double, max_nodes_per_line> values{};
  std::array<double, max_nodes_per_line> slopes{};

  LineBasis(int n, double x) {
    for (int j = 0; j < n; ++j) {
      double value = 1;
      double slope = 0;
      double scale = 1;
      for (int m = 0; m < n; ++m)
        if (m != j) {
          const double factor = x * (n - 1) - m;
          slope = slope * factor + value * (n - 1);
          value *= factor;
          scale *= j - m;
        }
      values[j] = value / scale;
      slopes[j] = slope / scale;
    }
  }
};

} // namespace

Patch::Patch(const CurvedCells& cells, int cell)
    : cells_(cells),
      first_(&cells.cell_nodes[static_cast<std::size_t>(cell) * cells.nodes_per_cell()]),
      stride_(cells.order + 1) {
  std::fill_n(extents_.begin(), cells.dimension, stride_);
}

Patch::Patch(const CurvedCells& cells, Face face) : Patch(cells, face.cell) {
  face_ = face.number;
  extents_[face_ / 2] = 1;
  first_ += face_ % 2 * cells.order * power(stride_, face_ / 2);
}

Patch::Value Patch::evaluate(const Point& at) const {
  const LineBasis x(extents_[0], at[0]);
  const LineBasis y(extents_[1], at[1]);
  const LineBasis z(extents_[2], at[2]);
  const Point base = node(0, 0, 0);
  Value value;
  for (int k = 0; k < extents_[2]; ++k)
    for (int j = 0; j < extents_[1]; ++j) {
      Point sum{};
      Point slope{};
      for (int i = 0; i < extents_[0]; ++i) {
        const Point offset = node(i, j, k) - base;
        sum = sum + x.values[i] * offset;
        slope = slope + x.slopes[i] * offset;
      }
      value.offset = value.offset + y.values[j] * z.values[k] * sum;
      value.tangents[0] = value.tangents[0] + y.values[j] * z.values[k] * slope;
      value.tangents[1] = value.tangents[1] + y.slopes[j] * z.values[k] * sum;
      value.tangents[2] = value.tangents[2] + y.values[j] * z.slopes[k] * sum;
    }
  return value;
}

// Newton's method, kept within the patch. On a face the normal stands in for the missing tangent.
Patch::Search Patch::search(const Point& target) const {
  const int across = face_ < 0 ? -1 : face_ / 2;
  Point at{0.5, 0.5, 0.5};
  if (across >= 0)
    at[across] = face_ % 2;
  for (int iteration = 0; iteration < 20; ++iteration) {
    auto [offset, tangents] = evaluate(at);
    for (int d = cells_.dimension; d < 3; ++d)
      tangents[d][d] = 1;
    if (across >= 0)
      tangents[across] = cross(tangents[(across + 1) % 3], tangents[(across + 2) % 3]);
    const Point residual = target - node(0, 0, 0) - offset;
    const double volume = dot(tangents[0], cross(tangents[1], tangents[2]));
    double wanted = 0;
    double taken = 0;
    for (int d = 0; d < cells_.dimension; ++d) {
      const double step =
          dot(residual, cross(tangents[(d + 1) % 3], tangents[(d + 2) % 3])) / volume;
      if (d == across)
        continue;
      if (!std::isfinite(step))
        return {at, false};
      const double next = std::clamp(at[d] + step, 0., 1.);
      wanted = std::max(wanted, std::abs(step));
      taken = std::max(taken, std::abs(next - at[d]));
      at[d] = next;
    }
    if (taken < 1e-9)
      return {at, wanted < 1e-9};
  }
  return {at, false};
}

std::vector<Point> Patch::nodes() const {
  std::vector<Point> places;
  places.reserve(extents_[0] * extents_[1] * extents_[2]);
  for (int k = 0; k < extents_[2]; ++k)
    for (int j = 0; j < extents_[1]; ++j)
      for (int i = 0; i < extents_[0]; ++i)
        places.push_back(node(i, j, k));
  return places;
}

// A parabola strays by an eighth of its second difference. Twice that allows for higher orders.
double Patch::bulge() const {
  if (cells_.order == 1)
    return 0;
  const std::vector<Point> places = nodes();
  double square = 0;
  for (int d = 0, step = 1; d < 3; step *= extents_[d++])
    for (int n = 0; n < static_cast<int>(places.size()); ++n)
      if (n / step % extents_[d] > 1) {
        const Point bend = places[n] - 2 * places[n - step] + places[n - 2 * step];
        square = std::max(square, dot(bend, bend));
      }
  return std::sqrt(square) / 4;
}

Bounds Patch::bounds(double margin) const {
  const double radius = margin + bulge();
  Bounds result;
  for (const Point& place : nodes())
    result.add(place, radius);
  return result;
}

Polygon clip(Polygon polygon, const std::vector<HalfSpace>& spaces, double margin) {
  Polygon kept;
  for (const HalfSpace& space : spaces) {
    kept.clear();
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Point& from = polygon[i];
      const Point& to = polygon[(i + 1) % polygon.size()];
      const double start = space.height(from) - margin;
      const double end = space.height(to) - margin;
      if (start <= 0)
        kept.push_back(from);
      const bool line_runs_back = polygon.size() == 2 && i == 1;
      if ((start <= 0) != (end <= 0) && !line_runs_back)
        kept.push_back(from + start / (start - end) * (to - from));
    }
    std::swap(polygon, kept);
  }
  return polygon;
}

Point middle(const Polygon& polygon) {
  Point sum{};
  for (const Point& corner : polygon)
    sum = sum + (corner - polygon[0]);
  return polygon[0] + 1. / static_cast<double>(polygon.size()) * sum;
}

double diameter(const Polygon& polygon) {
  double longest = 0;
  for (const Point& a : polygon)
    for (const Point& b : polygon)
      longest = std::max(longest, norm(a - b));
  return longest;
}

} // namespace nsfr
