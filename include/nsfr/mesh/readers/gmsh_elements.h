#pragma once

#include "nsfr/mesh/readers/element_types.h"

namespace nsfr {

/// Null for a number that is no Lagrange element of Gmsh's.
const ElementType* find_element_type(std::int64_t number);

} // namespace nsfr
