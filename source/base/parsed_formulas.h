// What the copies of a Formulas share.
#pragma once

#include "base/formula_program.h"
#include "nsfr/base/formula.h"

namespace nsfr {

struct Formulas::Parsed {
  explicit Parsed(FormulaProgram formulas);

  FormulaProgram program;
  std::vector<double> values; ///< of each node, at the last point
  std::vector<int> varying;   ///< the operations that depend on a variable
};

} // namespace nsfr
