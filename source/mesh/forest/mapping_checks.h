// Refuses a Mesh/Mapping that spoils the mesh. Each check throws an input error.
#pragma once

#include "nsfr/mesh/forest/mesh.h"

namespace nsfr {

void check_mapping_is_finite(const MeshSettings& settings, CellId cell);

/// The two sides of a periodic face must have one shape, or a uniform flow would not stay uniform.
void check_mapping_is_periodic(const MeshSettings& settings, const Cell& cell, int face);

} // namespace nsfr
