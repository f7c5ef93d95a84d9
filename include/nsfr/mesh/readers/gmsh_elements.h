// Gmsh's element types, and the order in which it lists their nodes.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace nsfr {

enum class Shape { point, line, triangle, quadrilateral, tetrahedron, hexahedron, prism, pyramid };

struct ElementType {
  Shape shape = Shape::point;
  int order = 1;
  int n_nodes = 1;
  bool complete = true; ///< if not, it has nodes on its edges only

  int dimension() const;
  int n_corners() const;
};

/// Null for a number that is no Lagrange element of Gmsh's.
const ElementType* find_element_type(std::int64_t number);

/// "1 triangle", "12 hexahedra".
std::string count_text(std::uint64_t count, Shape shape);

using LatticePoint = std::array<int, 3>;

/// For each node of a line, triangle, quadrilateral or hexahedron, in the file's order: its
/// reference coordinates, counted from 0 to the element's order.
std::vector<LatticePoint> node_lattice(const ElementType& type);

} // namespace nsfr
