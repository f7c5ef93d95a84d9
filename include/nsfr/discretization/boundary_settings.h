// Matches the case's Boundary sections with the mesh's boundaries.
#pragma once

#include "nsfr/discretization/problem.h"

namespace nsfr {

/// The indices of the boundaries that make up the group with this name, in any letter case, or else
/// this tag. Its faces count even where they take their condition from a smaller group.
std::vector<int> boundaries_in_group(const std::vector<Boundary>& boundaries,
                                     const std::string& name);
/// Says that there is none, and either why or what the mesh has.
Complaint unknown_boundary(const MeshSettings& mesh, const std::string& name, const Origin& origin);

BoundaryCondition read_boundary_section(Section section, const Model& model,
                                        const FieldSettings& fields);

/// One for each boundary of the mesh of `problem`, whose other parts must have been read.
std::vector<BoundaryCondition> read_boundaries(Parameters& parameters, const Problem& problem);

} // namespace nsfr
