#pragma once

#include <memory>
#include <vector>

#include "nsfr/mesh/build/idle_group.h"
#include "nsfr/mesh/cells/curved_cells.h"
#include "nsfr/mesh/cells/mesh_source.h"
#include "nsfr/mesh/readers/mesh_file.h"

namespace nsfr {

/// The mesh of a file, from the cells extracted from it. Throws an InputFault.
/// The caller must check that so many refinements give a count that fits.
std::unique_ptr<MeshSource> make_file_source(const MeshFile& file, CurvedCells cells,
                                             int refinements, const PeriodicRequest& periodic,
                                             std::vector<IdleGroup>& idle_groups,
                                             std::vector<Complaint>& notices);

} // namespace nsfr
