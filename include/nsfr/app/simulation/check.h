// The command `nsfr check`.
#pragma once

#include <ostream>
#include <vector>

#include "nsfr/app/input/case.h"
#include "nsfr/base/communicator.h"

namespace nsfr {

/// Collective. Sets the case up as a run would, without writing a file. Adds to `warnings`, for the
/// caller to print. On bad input every rank throws the same Error.
void check_setup(const Case& settings, const Communicator& communicator,
                 std::vector<Complaint>& warnings);

/// The same, and describes the mesh, boundaries, steps and memory to `out` on the root rank.
void check_case(const Case& settings, const Communicator& communicator, std::ostream& out,
                std::vector<Complaint>& warnings);

} // namespace nsfr
