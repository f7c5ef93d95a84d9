#include "nsfr/mesh/readers/gmsh_elements.h"

#include <map>

namespace nsfr {
namespace {

struct ShapeFacts {
  const char* singular;
  const char* plural;
  int dimension;
  int n_corners;
  int n_edges;
};

const ShapeFacts& facts(Shape shape) {
  static const std::array<ShapeFacts, 8> table{{{"point", "points", 0, 1, 0},
                                                {"line", "lines", 1, 2, 1},
                                                {"triangle", "triangles", 2, 3, 3},
                                                {"quadrilateral", "quadrilaterals", 2, 4, 4},
                                                {"tetrahedron", "tetrahedra", 3, 4, 6},
                                                {"hexahedron", "hexahedra", 3, 8, 12},
                                                {"prism", "prisms", 3, 6, 9},
                                                {"pyramid", "pyramids", 3, 5, 8}}};
  return table[static_cast<int>(shape)];
}

int complete_node_count(Shape shape, int order) {
  const int n = order + 1;
  const std::array<int, 8> counts{1,
                                  n,
                                  n * (n + 1) / 2,
                                  n * n,
                                  n * (n + 1) * (n + 2) / 6,
                                  n * n * n,
                                  n * n * (n + 1) / 2,
                                  n * (n + 1) * (2 * n + 1) / 6};
  return counts[static_cast<int>(shape)];
}

std::map<std::int64_t, ElementType> make_type_table() {
  std::map<std::int64_t, ElementType> table;
  // The complete types from order 1 upwards, then the incomplete ones from `order` upwards.
  const auto add = [&](Shape shape, const std::vector<int>& complete, int order,
                       const std::vector<int>& incomplete) {
    for (int q = 1; q <= static_cast<int>(complete.size()); ++q)
      table[complete[q - 1]] = {shape, q, complete_node_count(shape, q), true};
    for (const int number : incomplete) {
      const int n_nodes = facts(shape).n_corners + facts(shape).n_edges * (order - 1);
      table[number] = {shape, order++, n_nodes, false};
    }
  };
  add(Shape::point, {15}, 0, {});
  add(Shape::line, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}, 0, {});
  add(Shape::triangle, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}, 3, {20, 22, 24, 52, 53, 54, 55, 56});
  add(Shape::quadrilateral, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}, 2,
      {16, 39, 40, 41, 57, 58, 59, 60, 61});
  add(Shape::tetrahedron, {4, 11, 29, 30, 31, 71, 72, 73, 74, 75}, 3,
      {137, 32, 33, 79, 80, 81, 82, 83});
  add(Shape::hexahedron, {5, 12, 92, 93, 94, 95, 96, 97, 98}, 2,
      {17, 99, 100, 101, 102, 103, 104, 105});
  add(Shape::prism, {6, 13, 90, 91, 106, 107, 108, 109, 110}, 2,
      {18, 111, 112, 113, 114, 115, 116, 117});
  add(Shape::pyramid, {7, 14, 118, 119, 120, 121, 122, 123, 124}, 2,
      {19, 125, 126, 127, 128, 129, 130, 131});
  return table;
}

using Lattice = std::vector<LatticePoint>;

// The point i steps from `start` towards `first`, and j towards `second`, each `order` away.
LatticePoint step(const LatticePoint& start, const LatticePoint& first, const LatticePoint& second,
                  int order, int i, int j) {
  LatticePoint point{};
  for (int d = 0; d < 3; ++d)
    point[d] = start[d] + (i * (first[d] - start[d]) + j * (second[d] - start[d])) / order;
  return point;
}

void add_edge(Lattice& nodes, int from, int to, int order) {
  for (int i = 1; i < order; ++i)
    nodes.push_back(step(nodes[from], nodes[to], nodes[from], order, i, 0));
}

// Gmsh lists corners, edges and faces, and then the interior as a smaller element of that shape.
Lattice polygon_lattice(int n_corners, int order) {
  if (order <= 0)
    return Lattice(order == 0 ? 1 : 0);
  Lattice nodes{{0, 0, 0}, {order, 0, 0}, {order, order, 0}, {0, order, 0}};
  if (n_corners == 3)
    nodes.erase(nodes.begin() + 2);
  for (int corner = 0; corner < n_corners; ++corner)
    add_edge(nodes, corner, (corner + 1) % n_corners, order);
  for (const LatticePoint& inner : polygon_lattice(n_corners, order - (n_corners == 3 ? 3 : 2)))
    nodes.push_back({inner[0] + 1, inner[1] + 1, 0});
  return nodes;
}

Lattice hexahedron_lattice(int order) {
  if (order <= 0)
    return Lattice(order == 0 ? 1 : 0);
  constexpr std::array<int, 12> edge_starts{0, 0, 0, 1, 1, 2, 2, 3, 4, 4, 5, 6};
  constexpr std::array<int, 12> edge_ends{1, 3, 4, 2, 5, 3, 6, 7, 5, 7, 6, 7};
  constexpr std::array<std::array<int, 4>, 6> faces{
      {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}}};
  Lattice nodes;
  for (const int z : {0, order})
    nodes.insert(nodes.end(), {{0, 0, z}, {order, 0, z}, {order, order, z}, {0, order, z}});
  for (int edge = 0; edge < 12; ++edge)
    add_edge(nodes, edge_starts[edge], edge_ends[edge], order);
  for (const auto& face : faces)
    for (const LatticePoint& inner : polygon_lattice(4, order - 2))
      nodes.push_back(
          step(nodes[face[0]], nodes[face[1]], nodes[face[3]], order, inner[0] + 1, inner[1] + 1));
  for (const LatticePoint& inner : hexahedron_lattice(order - 2))
    nodes.push_back({inner[0] + 1, inner[1] + 1, inner[2] + 1});
  return nodes;
}

} // namespace

int ElementType::dimension() const {
  return facts(shape).dimension;
}

int ElementType::n_corners() const {
  return facts(shape).n_corners;
}

const ElementType* find_element_type(std::int64_t number) {
  static const std::map<std::int64_t, ElementType> table = make_type_table();
  const auto entry = table.find(number);
  return entry == table.end() ? nullptr : &entry->second;
}

std::string count_text(std::uint64_t count, Shape shape) {
  return std::to_string(count) + " " + (count == 1 ? facts(shape).singular : facts(shape).plural);
}

std::vector<LatticePoint> node_lattice(const ElementType& type) {
  Lattice nodes;
  if (type.shape == Shape::line) {
    nodes = {{0, 0, 0}, {type.order, 0, 0}};
    add_edge(nodes, 0, 1, type.order);
  } else if (type.shape == Shape::hexahedron) {
    nodes = hexahedron_lattice(type.order);
  } else {
    nodes = polygon_lattice(type.n_corners(), type.order);
  }
  nodes.resize(type.n_nodes);
  return nodes;
}

} // namespace nsfr
