#pragma once

#include "nsfr/equations/boundary_condition.h"

namespace nsfr {

/// That of a gas's pressure-outlet, whose data are primitive variables.
std::shared_ptr<const OutletRule> make_gas_outlet_rule(double gamma, int dimension);

} // namespace nsfr
