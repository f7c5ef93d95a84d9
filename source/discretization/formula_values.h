// Refuses values of the user's formulas that no run can start from.
#pragma once

#include "nsfr/base/formula.h"
#include "nsfr/equations/equation_info.h"

namespace nsfr {

/// Throws an input error unless `value` is finite, and above zero if it must be `positive`.
void require_usable(double value, bool positive, const std::string& name, const Point& place,
                    int dimension, const Origin& origin);

/// The same for all primitive variables of a state.
void require_admissible(const double* primitive, const EquationInfo& equation, const Point& place,
                        const Origin& origin);

} // namespace nsfr
