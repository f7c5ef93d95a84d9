// The sets and surfaces of an Abaqus file, and the boundaries that they name.
#pragma once

#include "mesh/readers/face_groups.h"
#include "mesh/readers/number_index.h"

namespace nsfr {

struct AbaqusSet {
  std::string name;
  std::vector<std::uint64_t> members; ///< by their numbers in the file
  bool is_listed = false;             ///< by a keyword of its own, and not just on *ELEMENT
};

/// In the file's order. Names match in any letter case.
class AbaqusSetList {
public:
  /// Makes it if it is new.
  AbaqusSet& operator[](const std::string& name);
  const AbaqusSet* find(const std::string& name) const;
  const std::vector<AbaqusSet>& all() const { return sets_; }

private:
  std::vector<AbaqusSet> sets_;
  std::map<std::string, std::size_t> indices_;
};

struct AbaqusSets {
  /// One line of a *SURFACE.
  struct SurfacePart {
    std::string surface;
    std::string elements; ///< a set, or the number of one
    std::string side;     ///< in lower case: s1, e1, spos, ... or empty
    int line = 0;
  };

  AbaqusSetList of_nodes;
  AbaqusSetList of_elements;
  std::vector<SurfacePart> surface_parts;
  NumberIndex node_numbers;
  NumberIndex element_numbers;

  /// Surfaces and sets of face elements come first. Sets of nodes name the outer faces that are
  /// left, and the sets on *ELEMENT lines any that are left then.
  void name_faces(const MeshFile& file, FaceGroups& groups) const;
};

} // namespace nsfr
