// The program as a whole: from its arguments to its exit status.
#pragma once

#include <string>
#include <vector>

#include "nsfr/base/communicator.h"

namespace nsfr {

/// Collective. Prints any failure once and throws nothing. If only some ranks fail, it aborts all.
int run_program(const std::vector<std::string>& arguments, const Communicator& communicator);

} // namespace nsfr
