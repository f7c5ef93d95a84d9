// The command `nsfr check`.
#pragma once

#include <ostream>
#include <vector>

#include "nsfr/app/input/case.h"
#include "nsfr/base/communicator.h"

namespace nsfr {

/// Collective. Sets the case up as a run would, without writing a file, and describes its mesh,
/// boundaries, step and memory to `out` on the root rank. Adds to `warnings`, for the caller to
/// print. On bad input every rank throws the same Error.
void check_case(const Case& settings, const Communicator& communicator, std::ostream& out,
                std::vector<Complaint>& warnings);

} // namespace nsfr
