// Works out which faces of a file's mesh Mesh/Periodic means.
#pragma once

#include <string>
#include <vector>

#include "mesh/build/open_faces.h"
#include "nsfr/mesh/cells/mesh_source.h"

namespace nsfr {

/// Joins what the user asks for, or else the file's own pairs. Gives a description of each.
/// Throws an InputFault if a pair does not fit.
std::vector<std::string> join_periodic_faces(const MeshFile& file, const PeriodicRequest& request,
                                             const OpenFaces& open, CurvedCells& cells,
                                             std::vector<CellLinks>& links,
                                             std::vector<Complaint>& notices);

} // namespace nsfr
