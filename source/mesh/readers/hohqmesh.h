// The curves and boundary names that HOHQMesh puts into the comments of an Abaqus file.
#pragma once

#include "mesh/readers/face_groups.h"
#include "mesh/readers/number_index.h"
#include "mesh/readers/text_reader.h"

namespace nsfr {

bool starts_hohqmesh_section(std::string_view line);

/// From that line on. Gives the file's cells the order of the curves, if any face is curved.
void read_hohqmesh_section(TextReader in, const NumberIndex& node_numbers, MeshFile& file,
                           FaceGroups& groups);

} // namespace nsfr
