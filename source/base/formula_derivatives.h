// Differentiates formulas by the variables of the state.
#pragma once

#include "base/formula_program.h"

namespace nsfr {

/// Its results are [formula][variable]. A jump, as of a comparison, adds nothing to a derivative.
FormulaProgram derivatives_by_state(const FormulaProgram& program);

} // namespace nsfr
