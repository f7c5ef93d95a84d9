// Raises the order of quadrilaterals or hexahedra, of which only some faces have a given shape.
#pragma once

#include "nsfr/mesh/readers/mesh_file.h"

namespace nsfr {

/// An edge, face or inside that is not given is blended from its own rim. Neighbours share their
/// nodes, so they fit exactly, however the given shapes were rounded.
class TransfiniteCells {
public:
  TransfiniteCells(MeshFile& file, int dimension, int order);

  /// Face 2d is at the start of direction d, and 2d + 1 at its end. `points` are equally spaced,
  /// the lower direction fastest. False if they disagree with nodes that have their places already.
  bool set_face(const MeshElement& cell, int face, const std::vector<Point>& points);
  /// Call when all faces are set.
  void raise(MeshElement& cell);

private:
  /// The index of the node at that point of the cell's lattice; -1 until it is made.
  int& node_at(const MeshElement& cell, const LatticePoint& at);
  LatticePoint lattice_point(int local) const;
  Point blend(const std::vector<int>& nodes, const LatticePoint& at) const;
  int add_node(const Point& place);

  MeshFile& file_;
  int dimension_;
  int order_;
  const ElementType* type_;
  Lattice lattice_;
  std::map<FaceKey, std::vector<int>> shared_nodes_; ///< of each edge and face
};

} // namespace nsfr
