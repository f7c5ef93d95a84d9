#pragma once

#include <memory>

#include "nsfr/mesh/cells/mesh_source.h"

namespace nsfr {

struct Box {
  int dimension = 1;
  Point lower{};
  Point upper{};
  Position cells{1, 1, 1}; ///< after refinement
  Origin origin;
};

/// Equal cells, with the boundaries x-, x+, y-, ... Throws an InputFault for a wrong periodic pair.
std::unique_ptr<MeshSource> make_box_source(const Box& box, const PeriodicRequest& periodic);

} // namespace nsfr
