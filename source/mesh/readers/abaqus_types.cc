#include "mesh/readers/abaqus_types.h"

#include <charconv>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

Lattice quadratic_lattice(Shape shape) {
  if (shape == Shape::line)
    return rowwise_lattice(*element_type(shape, 2));
  if (shape == Shape::tetrahedron)
    return edge_lattice(shape, 2, {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}});
  if (shape != Shape::hexahedron && shape != Shape::prism)
    return node_lattice(*element_type(shape, 2));

  // Around the bottom, around the top, and upwards.
  const int n = element_type(shape)->n_corners() / 2;
  CornerLists edges(3 * n);
  for (int i = 0; i < n; ++i) {
    edges[i] = {i, (i + 1) % n};
    edges[n + i] = {n + i, n + (i + 1) % n};
    edges[2 * n + i] = {i, n + i};
  }
  Lattice nodes = edge_lattice(shape, 2, edges);
  if (shape == Shape::hexahedron)
    nodes.push_back({1, 1, 1});
  for (const std::vector<int>& face : abaqus_faces(shape))
    add_face_nodes(nodes, face, 2, polygon_interior(static_cast<int>(face.size()), 2));
  return nodes;
}

std::optional<ListedType> type_with(int dimension, int n_nodes) {
  for (const Shape shape : {Shape::line, Shape::triangle, Shape::quadrilateral, Shape::tetrahedron,
                            Shape::hexahedron, Shape::prism, Shape::pyramid})
    for (const ElementType* type :
         {element_type(shape), element_type(shape, 2), element_type(shape, 2, false)})
      if (type->dimension() == dimension && type->n_nodes == n_nodes)
        return type->order == 1 ? ListedType(type) : ListedType(type, quadratic_lattice(shape));
  return std::nullopt;
}

} // namespace

std::optional<ListedType> find_abaqus_type(const std::string& name) {
  // The digits of a beam are no count of nodes.
  if (name.size() >= 3 && name[0] == 'b' && (name[1] == '2' || name[1] == '3'))
    return type_with(1, name[2] == '2' ? 3 : 2);
  if (name == "stri65")
    return type_with(2, 6);
  // By dimension, the letters that come before the number of nodes.
  static const std::array<Words, 3> families{{{"t2d", "t3d", "r2d", "rb2d", "rb3d", "dc1d", "f2d"},
                                              {"cps", "cpe", "cpeg", "cax", "dcax", "dc2d", "ac2d",
                                               "m3d", "sfm3d", "r3d", "f3d", "s", "ds", "stri"},
                                              {"c3d", "dc3d", "ac3d", "fc3d", "ec3d"}}};
  for (int dimension = 1; dimension <= 3; ++dimension)
    for (const std::string& family : families[dimension - 1])
      if (int n_nodes = 0;
          starts_with(name, family) &&
          std::from_chars(name.data() + family.size(), name.data() + name.size(), n_nodes).ec ==
              std::errc())
        return type_with(dimension, n_nodes);
  return std::nullopt;
}

const CornerLists& abaqus_faces(Shape shape) {
  static const std::map<Shape, CornerLists> solids{
      {Shape::tetrahedron, {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}}},
      {Shape::prism, {{0, 1, 2}, {3, 5, 4}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
      {Shape::hexahedron,
       {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}}}};
  const auto entry = solids.find(shape);
  return entry != solids.end() ? entry->second : faces_of(shape);
}

} // namespace nsfr
