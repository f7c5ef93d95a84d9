// Keeps a place where blocks of cells meet or overlap from becoming a wall unnoticed.
#pragma once

#include <vector>

#include "mesh/build/open_faces.h"

namespace nsfr {

/// Throws an InputFault if cells overlap, or if untagged faces meet others that they do not match.
/// What may be a thin wall draws a notice at most. `links` must hold the periodic pairs.
void check_seams(const CurvedCells& cells, const std::vector<CellLinks>& links,
                 const OpenFaces& open, std::vector<Complaint>& notices);

} // namespace nsfr
