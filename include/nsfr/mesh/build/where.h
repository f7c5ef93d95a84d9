// Boundaries that a case file makes by a formula, in the key Where of their subsection.
#pragma once

#include "nsfr/base/parameters.h"

namespace nsfr {

/// Empty if the Boundary subsection has none.
Formulas read_where(Section& boundary);

} // namespace nsfr
