#include "nsfr/mesh/readers/element_types.h"

namespace nsfr {
namespace {

constexpr int n_shapes = 8;

struct ShapeFacts {
  const char* singular;
  const char* plural;
  int dimension;
  int n_corners;
  CornerLists edges;
  CornerLists polygons;
};

const ShapeFacts& facts(Shape shape) {
  // clang-format off
  static const std::array<ShapeFacts, n_shapes> table{{
      {"point", "points", 0, 1, {}, {}},
      {"line", "lines", 1, 2, {{0, 1}}, {}},
      {"triangle", "triangles", 2, 3, {{0, 1}, {1, 2}, {2, 0}}, {{0, 1, 2}}},
      {"quadrilateral", "quadrilaterals", 2, 4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {{0, 1, 2, 3}}},
      {"tetrahedron", "tetrahedra", 3, 4,
       {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
       {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}}},
      {"hexahedron", "hexahedra", 3, 8,
       {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6},
        {6, 7}},
       {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}}},
      {"prism", "prisms", 3, 6,
       {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
       {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}}},
      {"pyramid", "pyramids", 3, 5,
       {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}},
       {{0, 1, 4}, {3, 0, 4}, {1, 2, 4}, {2, 3, 4}, {0, 3, 2, 1}}}}};
  // clang-format on
  return table[static_cast<int>(shape)];
}

int complete_node_count(Shape shape, int order) {
  const int n = order + 1;
  const std::array<int, n_shapes> counts{1,
                                         n,
                                         n * (n + 1) / 2,
                                         n * n,
                                         n * (n + 1) * (n + 2) / 6,
                                         n * n * n,
                                         n * n * (n + 1) / 2,
                                         n * (n + 1) * (2 * n + 1) / 6};
  return counts[static_cast<int>(shape)];
}

// As [shape][order - 1][whether it is complete].
std::vector<ElementType> make_types() {
  std::vector<ElementType> types;
  for (int index = 0; index < n_shapes; ++index)
    for (int order = 1; order <= max_cell_order; ++order) {
      const auto shape = static_cast<Shape>(index);
      const int n_edges = static_cast<int>(facts(shape).edges.size());
      types.push_back({shape, order, facts(shape).n_corners + n_edges * (order - 1), false});
      types.push_back({shape, order, complete_node_count(shape, order), true});
    }
  return types;
}

} // namespace

int ElementType::dimension() const {
  return facts(shape).dimension;
}

int ElementType::n_corners() const {
  return facts(shape).n_corners;
}

const ElementType* element_type(Shape shape, int order, bool complete) {
  static const std::vector<ElementType> types = make_types();
  const ElementType* edges_only =
      &types[2 * (static_cast<int>(shape) * max_cell_order + order - 1)];
  const ElementType* whole = edges_only + 1;
  return complete || edges_only->n_nodes == whole->n_nodes ? whole : edges_only;
}

std::string count_text(std::uint64_t count, Shape shape) {
  return std::to_string(count) + " " + (count == 1 ? facts(shape).singular : facts(shape).plural);
}

const CornerLists& edges_of(Shape shape) {
  return facts(shape).edges;
}

const CornerLists& polygons_of(Shape shape) {
  return facts(shape).polygons;
}

const CornerLists& faces_of(Shape shape) {
  static const CornerLists ends{{0}, {1}};
  const int dimension = facts(shape).dimension;
  return dimension == 1 ? ends : dimension == 2 ? edges_of(shape) : polygons_of(shape);
}

} // namespace nsfr
