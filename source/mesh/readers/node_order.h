// Describes the order in which a format lists an element's nodes, and turns it into ours.
#pragma once

#include "nsfr/mesh/readers/element_types.h"

namespace nsfr {

/// The corners, and then the nodes within each of `edges`.
Lattice edge_lattice(Shape shape, int order, const CornerLists& edges);

/// Adds the nodes within a face, given their places in the lattice of a plane element. Its axes
/// run from the face's first corner to the second and to the last.
void add_face_nodes(Lattice& nodes, const std::vector<int>& face, int order, const Lattice& inner);

/// The nodes within a triangle or quadrilateral, in our order.
Lattice polygon_interior(int n_corners, int order);

/// All nodes row by row, x fastest.
Lattice rowwise_lattice(const ElementType& type);

/// A type of element as one format lists it.
struct ListedType {
  const ElementType* type = nullptr;
  std::vector<int> sources; ///< for each of our nodes, its place in the file's list

  ListedType() = default;
  /// With the nodes in our order.
  explicit ListedType(const ElementType* type_in);
  /// `listed` says where each node of the file's list lies.
  ListedType(const ElementType* type_in, const Lattice& listed);

  std::vector<int> in_our_order(const std::vector<int>& nodes) const;
};

} // namespace nsfr
