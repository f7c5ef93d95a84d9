// What a run says of itself at its end.
#pragma once

#include "app/simulation/run_state.h"
#include "nsfr/app/simulation/run_case.h"

namespace nsfr {

/// "at time 0.5, step 40"
std::string describe_moment(const RunState& state);

/// Collective. Fills all but the status, the message and the case's name.
void summarise(const RunState& state, const Timing& timing, RunResult& result);

/// The last lines on the console.
std::string closing_lines(const RunState& state, const RunResult& result);

} // namespace nsfr
