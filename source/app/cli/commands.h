// The program's commands: run, study, check, fourier and parameters.
#pragma once

#include <ostream>
#include <string>

#include "app/cli/command_line.h"
#include "nsfr/base/communicator.h"

namespace nsfr {

/// Collective. A run that does not finish ends with an Error, as bad input does.
void perform_case(const CommandLine& request, const Communicator& communicator, std::ostream& out);

/// For one rank only.
void perform_fourier(const CommandLine& request, std::ostream& out);

/// A case file with every key, its help and its default.
std::string case_template();
std::string markdown_reference();

} // namespace nsfr
