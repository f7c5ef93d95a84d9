// From a Gmsh file's elements to quadrilaterals and hexahedra.
#pragma once

#include <optional>
#include <vector>

#include "nsfr/mesh/cells/curved_cells.h"
#include "nsfr/mesh/readers/gmsh_file.h"

namespace nsfr {

/// The dimension of the file's cells. Throws an InputFault if it has only faces, if they lie
/// off the x axis or the x-y plane, or if the user's Equation/Dimension is another.
int mesh_dimension(const GmshFile& file, std::optional<int> requested);

/// Throws an InputFault if the file holds only some of a mesh's partitions.
void check_whole_mesh(const GmshFile& file, int dimension, std::vector<Complaint>& notices);

/// The file's cells in its order, on its nodes. If there are triangles, each gives three cells and
/// each quadrilateral four, with a notice. Throws an InputFault for other shapes.
CurvedCells extract_cells(const GmshFile& file, int dimension, std::vector<Complaint>& notices);

} // namespace nsfr
