// Finds where cells that are not linked touch or overlap. Only open faces need be tried, because
// the edge of any region that is covered twice consists of them.
#pragma once

#include <optional>
#include <vector>

#include "mesh/build/open_faces.h"

namespace nsfr {

/// Two open faces that look at each other from the same place.
struct Contact {
  std::array<int, 2> faces{}; ///< in OpenFaces::faces
  Point place{};
  double gap = 0;        ///< 0 within rounding; negative if each reaches into the other's cell
  bool matching = false; ///< if they have their corners in the same places
  bool touching = true;  ///< if not they are only close, which counts for untagged faces alone
};

struct Overlap {
  std::array<int, 2> cells{};
  Point place{};
};

struct Contacts {
  std::vector<Contact> pairs;
  /// One that is more than the slivers which two meshes of the same curve leave.
  std::optional<Overlap> overlap;
};

/// `links` must hold the periodic pairs.
Contacts find_contacts(const CurvedCells& cells, const std::vector<CellLinks>& links,
                       const OpenFaces& open);

} // namespace nsfr
