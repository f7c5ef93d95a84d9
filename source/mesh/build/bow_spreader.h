// Bends the edges of thin cells along with the wall, so that it does not cut through them.
#pragma once

#include "mesh/build/wall_edges.h"

namespace nsfr {

class BowSpreader {
public:
  struct Spread {
    Bow bow;
    Edge source{}; ///< the wall's edge that it follows
  };

  BowSpreader(const MeshFile& file, const FacetedSurface& surface);

  /// A curved crease may have thin faces beside it on a wall. Their edges follow it within that
  /// wall.
  void follow_creases(std::map<Edge, Bow>& walls) const;
  /// The wall's edges, and those that follow them. Each cell takes up a part of the bow, in
  /// proportion to its thickness. Other boundaries keep their shape.
  std::map<Edge, Spread> spread(const std::map<Edge, Bow>& walls) const;
  /// The indices in MeshFile::elements of the cells at a node.
  std::vector<int> cells_at(int node) const;

private:
  struct Follower {
    Edge edge{};
    Bow bow;
    double thickness = 0; ///< of the face between it and the edge that it follows
  };

  std::vector<Follower> followers(const Edge& edge, const Bow& bow) const;
  void follow_across(const CornerNodes& face, const Edge& edge, const Bow& bow,
                     std::vector<Follower>& found) const;
  Bow keep_on_boundary(const Edge& edge, Bow bow) const;

  const MeshFile& file_;
  std::vector<std::pair<int, int>> nodes_and_cells_; ///< sorted
  std::multimap<Edge, Point> boundary_normals_;      ///< two for a crease, else one
};

} // namespace nsfr
