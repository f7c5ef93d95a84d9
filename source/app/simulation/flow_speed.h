// Advice that depends on how fast the flow is, beside its own waves.
#pragma once

#include <string>

#include "app/simulation/run_state.h"

namespace nsfr {

/// Collective. The failure's remedy, with what to do about a shock if the state u can hold one.
std::string remedy_minding_shocks(const StepFailure& failure, const NodalSpace& space,
                                  const StateVector& u);

/// Collective. A warning if the flow is too slow for single precision. A gas at rest draws one only
/// `at_end`, and a run that has been warned no second one.
std::optional<Complaint> precision_warning(const RunState& state, bool at_end);

} // namespace nsfr
