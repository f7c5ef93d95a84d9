#include "nsfr/mesh/forest/cell_map.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <map>

#include "nsfr/base/point.h"

namespace nsfr {
namespace {

struct LobattoNodes {
  std::vector<double> nodes;
  LobattoTable table;
  LobattoTable middle;
};

const LobattoNodes& lobatto(int degree) {
  static std::map<int, LobattoNodes> cache;
  if (cache.count(degree) == 0) {
    const std::vector<double> nodes = quadrature_rule(Quadrature::lobatto, degree + 1).nodes;
    cache.emplace(degree, LobattoNodes{nodes, {degree, nodes}, {degree, {0.}}});
  }
  return cache.at(degree);
}

std::vector<Point> apply_to_points(const std::vector<const Matrix*>& matrices,
                                   const std::vector<Point>& field) {
  std::vector<double> flat(3 * field.size());
  std::memcpy(flat.data(), field.data(), sizeof(Point) * field.size());
  flat = apply_tensor(matrices, 3, flat);
  std::vector<Point> result(flat.size() / 3);
  std::memcpy(result.data(), flat.data(), sizeof(Point) * result.size());
  return result;
}

std::vector<Point> differentiate(const LobattoTable& table, int dimension, int direction,
                                 const std::vector<Point>& field) {
  std::vector<const Matrix*> matrices(dimension, &table.values);
  matrices[direction] = &table.derivatives;
  return apply_to_points(matrices, field);
}

Point unit_vector(int direction) {
  Point unit{};
  unit[direction] = 1;
  return unit;
}

} // namespace

LobattoTable::LobattoTable(int degree, const std::vector<double>& nodes) {
  const std::vector<double> support = quadrature_rule(Quadrature::lobatto, degree + 1).nodes;
  values = lagrange_values(support, nodes);
  derivatives = lagrange_derivatives(support, nodes);
}

Point metric_of(const Tangents& tangents, int direction) {
  return cross(tangents[(direction + 1) % 3], tangents[(direction + 2) % 3]);
}

double jacobian_of(const Tangents& tangents) {
  return dot(tangents[0], metric_of(tangents, 0));
}

CellMap::CellMap(int dimension, int degree, std::vector<Point> shape)
    : dimension_(dimension), degree_(degree), offsets_(std::move(shape)) {
  centre_ = 0.5 * (offsets_.front() + offsets_.back());
  for (Point& point : offsets_) {
    magnitude_ = std::max(magnitude_, dot(point, point));
    point = point - centre_;
  }
  magnitude_ = std::sqrt(magnitude_);
}

std::vector<Point> CellMap::shape_of(const Subcell& part) const {
  const std::vector<double>& nodes = lobatto(degree_).nodes;
  std::array<Matrix, 3> values;
  std::vector<const Matrix*> matrices;
  for (int d = 0; d < dimension_; ++d) {
    std::vector<double> in_part = nodes;
    for (double& node : in_part)
      node = static_cast<double>(2 * part.fraction(d, node) - 1);
    values[d] = lagrange_values(nodes, in_part);
    matrices.push_back(&values[d]);
  }
  return points(matrices);
}

Tangents CellMap::affine_tangents() const {
  Tangents result;
  for (int k = 0; k < 3; ++k)
    result[k] = k < dimension_ ? 0.5 * (offsets_[degree_ * power(degree_ + 1, k)] - offsets_[0])
                               : unit_vector(k);
  return result;
}

bool CellMap::is_affine(double tolerance) const {
  const std::vector<double>& nodes = lobatto(degree_).nodes;
  const Tangents tangent = affine_tangents();
  double allowed = 16 * std::numeric_limits<double>::epsilon() * magnitude_;
  for (int k = 0; k < dimension_; ++k)
    allowed = std::max(allowed, tolerance * 2 * norm(tangent[k]));
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    Point deviation = offsets_[i] - offsets_[0];
    for (std::size_t k = 0, rest = i; static_cast<int>(k) < dimension_; ++k, rest /= nodes.size())
      deviation = deviation - (1 + nodes[rest % nodes.size()]) * tangent[k];
    if (!(norm(deviation) <= allowed))
      return false;
  }
  return true;
}

bool CellMap::has_straight_edges() const {
  const int n = degree_ + 1;
  for (int k = 0; k < dimension_; ++k)
    for (int corner = 0; corner < 1 << dimension_; ++corner) {
      if ((corner >> k & 1) != 0)
        continue;
      const int first = degree_ * ((corner & 1) + n * (corner >> 1 & 1) + n * n * (corner >> 2));
      const int stride = power(n, k);
      const Point chord = offsets_[first + degree_ * stride] - offsets_[first];
      const double allowed = 1e-7 * norm(chord) + 1e-11 * magnitude_;
      for (int i = 1; i < degree_; ++i)
        if (norm(cross(offsets_[first + i * stride] - offsets_[first], chord)) >
            allowed * norm(chord))
          return false;
    }
  return true;
}

Point CellMap::middle() const {
  return points(lobatto(degree_).middle)[0];
}

std::vector<Point> CellMap::points(const LobattoTable& table) const {
  return points(std::vector<const Matrix*>(dimension_, &table.values));
}

std::vector<Point> CellMap::face_points(const LobattoTable& table, int direction,
                                        const LobattoTable& across) const {
  std::vector<const Matrix*> matrices(dimension_, &table.values);
  matrices[direction] = &across.values;
  return points(matrices);
}

std::vector<Point> CellMap::points(const std::vector<const Matrix*>& matrices) const {
  std::vector<Point> result = apply_to_points(matrices, offsets_);
  for (Point& point : result)
    point = point + centre_;
  return result;
}

std::vector<Tangents> CellMap::tangents(const LobattoTable& table) const {
  return tangents(std::vector<const LobattoTable*>(dimension_, &table));
}

std::vector<Tangents> CellMap::face_tangents(const LobattoTable& table, int direction,
                                             const LobattoTable& across) const {
  std::vector<const LobattoTable*> tables(dimension_, &table);
  tables[direction] = &across;
  return tangents(tables);
}

std::vector<Tangents> CellMap::tangents(const std::vector<const LobattoTable*>& tables) const {
  std::vector<Tangents> result;
  std::vector<const Matrix*> matrices(dimension_);
  for (int k = 0; k < dimension_; ++k) {
    for (int d = 0; d < dimension_; ++d)
      matrices[d] = d == k ? &tables[d]->derivatives : &tables[d]->values;
    const std::vector<Point> field = apply_to_points(matrices, offsets_);
    result.resize(field.size(), Tangents{unit_vector(0), unit_vector(1), unit_vector(2)});
    for (std::size_t i = 0; i < field.size(); ++i)
      result[i][k] = field[i];
  }
  return result;
}

std::vector<double> CellMap::jacobians(const LobattoTable& table) const {
  const std::vector<Tangents> at_nodes = tangents(table);
  std::vector<double> result(at_nodes.size());
  std::transform(at_nodes.begin(), at_nodes.end(), result.begin(), jacobian_of);
  return result;
}

std::array<std::vector<Point>, 3> CellMap::metrics(const LobattoTable& table) const {
  std::array<std::vector<Point>, 3> result;
  if (dimension_ < 3) {
    for (const Tangents& at_node : tangents(table))
      for (int k = 0; k < dimension_; ++k)
        result[k].push_back(metric_of(at_node, k));
    return result;
  }
  // Kopriva's invariant curl form: J aⁱ = ∂_j A_k - ∂_k A_j, where A_k interpolates ½ x × ∂_k x.
  std::array<std::vector<Point>, 3> potential;
  for (int k = 0; k < 3; ++k) {
    potential[k] = differentiate(lobatto(degree_).table, 3, k, offsets_);
    for (std::size_t i = 0; i < offsets_.size(); ++i)
      potential[k][i] = 0.5 * cross(offsets_[i], potential[k][i]);
  }
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    result[i] = differentiate(table, 3, j, potential[k]);
    const std::vector<Point> other = differentiate(table, 3, k, potential[j]);
    for (std::size_t node = 0; node < other.size(); ++node)
      result[i][node] = result[i][node] - other[node];
  }
  return result;
}

} // namespace nsfr
