#include "nsfr/mesh/cells/curved_cells.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "nsfr/base/point.h"

namespace nsfr {
namespace {

// The Lagrange polynomial of node j among the nodes 0, 1, ..., order, without the factor of node
// `left_out`.
long double lagrange(int order, int j, long double x, int left_out = -1) {
  long double numerator = 1;
  long double denominator = 1;
  for (int m = 0; m <= order; ++m)
    if (m != j && m != left_out) {
      numerator *= x - m;
      denominator *= j - m;
    }
  return numerator / denominator;
}

// Entry i * (order + 1) + j: the slope at node i of the polynomial of node j.
std::vector<double> slopes_at_nodes(int order) {
  const int n = order + 1;
  std::vector<double> slopes(n * n);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      for (int m = 0; m < n; ++m)
        if (m != j)
          slopes[i * n + j] += static_cast<double>(lagrange(order, j, i, m) / (j - m));
  return slopes;
}

std::vector<double> jacobians(int dimension, int order, const std::vector<double>& slopes,
                              const std::vector<Point>& places) {
  const int n = order + 1;
  std::vector<double> result(places.size());
  for (int node = 0; node < static_cast<int>(places.size()); ++node) {
    std::array<Point, 3> tangents{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (int d = 0, stride = 1; d < dimension; ++d, stride *= n) {
      const int i = node / stride % n;
      tangents[d] = {};
      for (int j = 0; j < n; ++j)
        tangents[d] =
            tangents[d] + slopes[i * n + j] * (places[node + (j - i) * stride] - places[node]);
    }
    result[node] = dot(tangents[0], cross(tangents[1], tangents[2]));
  }
  return result;
}

void check_corners_differ(const CurvedCells& cells, int cell) {
  for (int a = 0; a < 1 << cells.dimension; ++a)
    for (int b = 0; b < a; ++b)
      if (cells.nodes[cells.corner(cell, a)] == cells.nodes[cells.corner(cell, b)])
        throw InputFault(cells.origin(cell),
                         cells.name(cell) + " is degenerate: two of its corners are at " +
                             describe(cells.nodes[cells.corner(cell, a)], cells.dimension),
                         "Mesh this region again without collapsed edges");
}

// deal.II sees only a cell's corners, and refuses it without a name if they enclose no volume.
bool corners_enclose_volume(const CurvedCells& cells, int cell) {
  static const std::vector<double> slopes = slopes_at_nodes(1);
  std::vector<Point> corners(1 << cells.dimension);
  for (int vertex = 0; vertex < 1 << cells.dimension; ++vertex)
    corners[vertex] = cells.stand_in(cells.corner(cell, vertex));
  const std::vector<double> jacobian = jacobians(cells.dimension, 1, slopes, corners);
  return std::accumulate(jacobian.begin(), jacobian.end(), 0.) > 0;
}

void check_corners_enclose_volume(CurvedCells& cells) {
  const auto first_misfit = [&] {
    int cell = 0;
    while (cell < cells.size() && corners_enclose_volume(cells, cell))
      ++cell;
    return cell;
  };
  std::map<int, Point> straight_places = std::exchange(cells.straight_places, {});
  if (first_misfit() == cells.size())
    return;
  cells.straight_places = std::move(straight_places);
  if (const int cell = first_misfit(); cell < cells.size())
    throw InputFault(
        cells.origin(cell),
        cells.name_and_place(cell) + " is so curved that its corners enclose no volume",
        "Use more cells around this bend");
}

} // namespace

FaceKey make_face_key(const int* corners, int n_corners) {
  FaceKey key{-1, -1, -1, -1};
  std::copy_n(corners, n_corners, key.begin());
  std::sort(key.begin(), key.end());
  return key;
}

int CurvedCells::local_corner(int vertex) const {
  const int n = order + 1;
  return order * ((vertex & 1) + n * (vertex >> 1 & 1) + n * n * (vertex >> 2));
}

const Point& CurvedCells::stand_in(int node) const {
  const auto entry = straight_places.find(node);
  return entry == straight_places.end() ? nodes[node] : entry->second;
}

std::vector<Point> CurvedCells::places(int cell) const {
  std::vector<Point> result(nodes_per_cell());
  const int* node_of = &cell_nodes[cell * result.size()];
  for (std::size_t local = 0; local < result.size(); ++local)
    result[local] = nodes[node_of[local]];
  return result;
}

Point CurvedCells::centre(int cell) const {
  Point sum{};
  for (int vertex = 0; vertex < 1 << dimension; ++vertex)
    sum = sum + nodes[corner(cell, vertex)];
  return 1. / (1 << dimension) * sum;
}

double CurvedCells::shortest_edge(int cell) const {
  double length = std::numeric_limits<double>::infinity();
  for (int vertex = 0; vertex < 1 << dimension; ++vertex)
    for (int d = 0; d < dimension; ++d)
      if (const int other = vertex | 1 << d; other != vertex)
        length = std::min(length, norm(nodes[corner(cell, other)] - nodes[corner(cell, vertex)]));
  return length;
}

std::string CurvedCells::name_and_place(int cell) const {
  return name(cell) + " at " + describe(centre(cell), dimension);
}

void CurvedCells::reverse(int cell, int direction) {
  int* node_of = &cell_nodes[static_cast<std::size_t>(cell) * nodes_per_cell()];
  const int stride = power(order + 1, direction);
  for (int local = 0; local < nodes_per_cell(); ++local)
    if (const int i = local / stride % (order + 1); 2 * i < order)
      std::swap(node_of[local], node_of[local + (order - 2 * i) * stride]);
}

void CurvedCells::transpose(int cell) {
  int* node_of = &cell_nodes[static_cast<std::size_t>(cell) * nodes_per_cell()];
  const int n = order + 1;
  for (int local = 0; local < nodes_per_cell(); ++local)
    if (const int excess = local % n - local / n % n; excess > 0)
      std::swap(node_of[local], node_of[local + excess * (n - 1)]);
}

std::vector<Point> interpolate(int dimension, int order, const std::vector<Point>& places,
                               const TensorPoints& at) {
  const std::size_t n = order + 1;
  std::vector<long double> values;
  values.reserve(3 * places.size());
  for (const Point& place : places)
    values.insert(values.end(), place.begin(), place.end());

  std::vector<long double> weights(n);
  std::size_t inner = 3; // the length of the directions already done
  for (int d = 0; d < dimension; inner *= at[d++].size()) {
    const std::size_t outer = power(order + 1, dimension - 1 - d);
    std::vector<long double> next(outer * at[d].size() * inner);
    for (std::size_t i = 0; i < at[d].size(); ++i) {
      for (int j = 0; j <= order; ++j)
        weights[j] = lagrange(order, j, at[d][i] * order);
      for (std::size_t o = 0; o < outer; ++o)
        for (std::size_t k = 0; k < inner; ++k) {
          long double sum = 0;
          for (std::size_t j = 0; j < n; ++j)
            sum += weights[j] * values[(o * n + j) * inner + k];
          next[(o * at[d].size() + i) * inner + k] = sum;
        }
    }
    values = std::move(next);
  }

  std::vector<Point> result(values.size() / 3);
  for (std::size_t i = 0; i < values.size(); ++i)
    result[i / 3][i % 3] = static_cast<double>(values[i]);
  return result;
}

void make_right_handed(CurvedCells& cells) {
  const std::vector<double> slopes = slopes_at_nodes(cells.order);
  for (int cell = 0; cell < cells.size(); ++cell) {
    check_corners_differ(cells, cell);
    const std::vector<Point> places = cells.places(cell);
    const std::vector<double> jacobian = jacobians(cells.dimension, cells.order, slopes, places);
    const auto [least, greatest] = std::minmax_element(jacobian.begin(), jacobian.end());
    const bool left_handed = -*least > *greatest;
    // A straight angle at a corner passes here: it is harmless unless the scheme has a node there.
    const double rounding = 1e-9 * std::max(-*least, *greatest);
    if (rounding == 0)
      throw InputFault(cells.origin(cell),
                       cells.name_and_place(cell) + " is flat: it has no volume",
                       "Mesh this region again");
    if (std::min(-*least, *greatest) > rounding) {
      const Point& place = places[(left_handed ? greatest : least) - jacobian.begin()];
      throw InputFault(cells.origin(cell),
                       cells.name(cell) +
                           " is tangled: it is inverted (its Jacobian changes sign) at " +
                           describe(place, cells.dimension),
                       cells.order > 1 ? "Refine there, or set Mesh.HighOrderOptimize = 2 in Gmsh"
                                       : "Mesh this region again, so that every cell is convex");
    }
    if (left_handed)
      cells.reverse(cell, 0);
  }
  if (cells.order > 1)
    check_corners_enclose_volume(cells);
}

} // namespace nsfr
