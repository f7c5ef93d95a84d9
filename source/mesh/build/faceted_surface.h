// The boundary of a mesh of straight cells, and where on it the true surface is smooth.
#pragma once

#include "nsfr/mesh/readers/outer_faces.h"

namespace nsfr {

struct Facet {
  OuterFace face;
  Point centre{};
  Point normal{};        ///< outward, and of unit length
  std::vector<int> tags; ///< of its groups; -1 alone if it has none
};

/// Where two facets meet: an edge in 3D, a node in 2D.
struct Ridge {
  std::array<int, 2> nodes{}; ///< the same twice in 2D
  std::array<int, 2> facets{};
  double degrees = 0; ///< between their normals
  bool is_smooth = false;
};

struct FacetedSurface {
  std::vector<Facet> facets;
  std::vector<Ridge> ridges;

  /// Of a tidy file. A ridge is sharp if it turns by more than `sharp_degrees`, or by far more than
  /// those around it, as at the foot of a ramp.
  FacetedSurface(const MeshFile& file, double sharp_degrees);

  /// For each group that has smooth ridges which are not flat, the most that one turns.
  std::map<int, double> bends_of_groups(const std::vector<bool>& facets_to_skip) const;
};

} // namespace nsfr
