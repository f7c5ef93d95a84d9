// Abaqus's names for types of element, and for their faces.
#pragma once

#include <optional>

#include "mesh/readers/node_order.h"

namespace nsfr {

/// For a name in lower case, such as c3d8r. The physics that the name implies does not count.
std::optional<ListedType> find_abaqus_type(const std::string& name);

/// The corners of the faces S1, S2, ...
const CornerLists& abaqus_faces(Shape shape);

} // namespace nsfr
