// The faces of a file's mesh that have a cell on one side only, and the groups that they are in.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "mesh/build/face_matching.h"
#include "nsfr/mesh/build/idle_group.h"
#include "nsfr/mesh/readers/mesh_file.h"

namespace nsfr {

struct OpenFace {
  Face face;
  FaceKey key; ///< of the face as the file has it, before any splitting
  Point centre;
  int entity = -1;
  std::vector<int> tags;  ///< of its groups; -1 alone if it has none
  bool is_tagged = false; ///< whether someone chose to put it in a group
};

/// Indices into OpenFaces::faces.
using FaceSet = std::vector<int>;

struct OpenFaces {
  struct Group {
    std::string name;
    FaceSet faces;
  };

  std::vector<OpenFace> faces; ///< in the order of their cells
  std::map<int, Group> groups; ///< by tag; -1 for the untagged faces
  std::vector<IdleGroup> idle_groups;

  /// The tag of the group whose condition the face takes: the smallest, as the most particular.
  int owner(const OpenFace& face) const;
  /// By name or by tag number; null if there is none.
  const Group* find_group(const std::string& name) const;
  std::string list_groups() const;
};

OpenFaces find_open_faces(const MeshFile& file, const CurvedCells& cells,
                          const std::vector<CellLinks>& links, std::vector<Complaint>& notices);

/// Makes boundaries of the groups whose faces are still open, and enters them in `links`.
std::vector<Boundary> assign_boundaries(const OpenFaces& open, const std::string& file,
                                        std::vector<CellLinks>& links,
                                        std::vector<Complaint>& notices);

/// Finds the faces of a set that lie near a place.
class FaceLocator {
public:
  FaceLocator(const OpenFaces& open, const FaceSet& set);
  FaceSet near(const Point& centre, double distance) const;

private:
  const OpenFaces& open_;
  std::vector<std::pair<double, int>> by_height_; ///< along an oblique direction
};

} // namespace nsfr
