// The boundary of a file's mesh, found from the corners of its cells alone.
#pragma once

#include "nsfr/mesh/readers/mesh_file.h"

namespace nsfr {

/// Nodes in order around a face or along an edge, and then -1.
using CornerNodes = std::array<int, 4>;

/// The nodes at some of an element's corners.
CornerNodes corner_nodes(const MeshFile& file, const MeshElement& element,
                         const std::vector<int>& corners);

struct OuterFace {
  int cell = 0; ///< in MeshFile::elements
  int n_corners = 0;
  CornerNodes nodes{};

  FaceKey key() const { return make_face_key(nodes.data(), 4); }
};

/// The faces that only one cell has, in the order of their keys.
std::vector<OuterFace> outer_faces(const MeshFile& file);

/// Those of `faces` whose corners are all among `nodes`.
std::vector<OuterFace> faces_on_nodes(const std::vector<OuterFace>& faces, std::vector<int> nodes);

} // namespace nsfr
