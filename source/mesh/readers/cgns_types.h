#pragma once

#include "mesh/readers/node_order.h"

namespace nsfr {

/// For a value of CGNS's ElementType_t. Null for polygons and polyhedra, and for the types that
/// have nodes on their faces but lack those inside.
const ListedType* find_cgns_type(std::int64_t code);

} // namespace nsfr
