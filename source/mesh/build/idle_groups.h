// The physical groups of a file that give no boundary, and why.
#pragma once

#include <vector>

#include "mesh/build/open_faces.h"

namespace nsfr {

/// Gives notice too of every group of faces that is lost, whole or in part.
std::vector<IdleGroup> find_idle_groups(const MeshFile& file, const CurvedCells& cells,
                                        const OpenFaces& open, std::vector<Complaint>& notices);

} // namespace nsfr
