// Tells a steady solve that a shock defeated from one that failed for another reason.
#pragma once

#include <string>

#include "nsfr/discretization/discretization.h"
#include "nsfr/time/time_stepper.h"

namespace nsfr {

/// Collective. The failure's remedy, with what to do about a shock if the state u can hold one.
std::string remedy_minding_shocks(const StepFailure& failure, const Discretization& discretization,
                                  const StateVector& u);

} // namespace nsfr
