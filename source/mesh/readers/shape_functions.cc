#include "nsfr/mesh/readers/shape_functions.h"

namespace nsfr {
namespace {

// A node's Lagrange polynomial is a product of these, one for each barycentric coordinate.
long double lagrange_factor(int order, int index, long double coordinate) {
  long double value = 1;
  for (int m = 0; m < index; ++m)
    value *= (order * coordinate - m) / (m + 1);
  return value;
}

int n_simplex_axes(Shape shape) {
  return shape == Shape::tetrahedron                         ? 3
         : shape == Shape::triangle || shape == Shape::prism ? 2
                                                             : 1;
}

} // namespace

template <typename Number>
std::vector<Number> ShapeFunctions::barycentric(const std::array<Number, 3>& point,
                                                Number whole) const {
  std::vector<Number> result{whole};
  for (int d = 0; d < type_.dimension(); ++d) {
    result.push_back(point[d]);
    if (d < n_simplex_axes(type_.shape))
      result[0] -= point[d];
    else
      result.push_back(whole - point[d]);
  }
  return result;
}

ShapeFunctions::ShapeFunctions(const ElementType& type)
    : type_(type), lattice_(node_lattice(type)) {
  for (const LatticePoint& node : lattice_)
    indices_.push_back(barycentric(node, type.order));
}

ReferencePoint ShapeFunctions::place_of(int node) const {
  const long double order = type_.order;
  return {lattice_[node][0] / order, lattice_[node][1] / order, lattice_[node][2] / order};
}

std::vector<long double> ShapeFunctions::at(const ReferencePoint& point) const {
  const std::vector<long double> coordinates = barycentric(point, 1.L);
  if (!type_.complete)
    return blend_edges(coordinates);
  std::vector<long double> weights(type_.n_nodes, 1);
  for (int node = 0; node < type_.n_nodes; ++node)
    for (std::size_t k = 0; k < coordinates.size(); ++k)
      weights[node] *= lagrange_factor(type_.order, indices_[node][k], coordinates[k]);
  return weights;
}

// The straight element, plus each edge's distance from its chord, which fades towards the faces
// that do not hold that edge (Szabo and Babuska). On a quadrilateral this is Coons's patch.
std::vector<long double> ShapeFunctions::blend_edges(
    const std::vector<long double>& coordinates) const {
  const int order = type_.order;
  std::vector<long double> weights(type_.n_nodes, 1);
  int node = 0;
  for (; node < type_.n_corners(); ++node)
    for (std::size_t k = 0; k < coordinates.size(); ++k)
      weights[node] *= indices_[node][k] > 0 ? coordinates[k] : 1;

  for (const std::vector<int>& edge : edges_of(type_.shape)) {
    long double fade = 1;
    long double along = order / 2.L;
    for (std::size_t k = 0; k < coordinates.size(); ++k) {
      const int start = indices_[edge[0]][k];
      const int end = indices_[edge[1]][k];
      fade *= start + end > 0 ? coordinates[k] : 1;
      along += (end - start) * coordinates[k] / 2;
    }
    for (int j = 1; j < order; ++j, ++node) {
      weights[node] = fade * order * order / (j * (order - j));
      for (int m = 1; m < order; ++m)
        weights[node] *= m == j ? 1 : (along - m) / (j - m);
      weights[edge[0]] -= weights[node] * (order - j) / order;
      weights[edge[1]] -= weights[node] * j / order;
    }
  }
  return weights;
}

} // namespace nsfr
