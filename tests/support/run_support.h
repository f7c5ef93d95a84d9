// Runs whole cases inside the test program.
#pragma once

#include <filesystem>

#include "nsfr/app/simulation/run_case.h"
#include "support/solver.h"

namespace nsfr {

inline Case case_from(const Settings& lines) {
  Parameters parameters = parameters_from(lines);
  Case settings = read_case(parameters);
  parameters.finish();
  return settings;
}

inline RunResult run_quietly(const Settings& lines, const std::filesystem::path& directory = {},
                             bool resume = false, MPI_Comm ranks = MPI_COMM_WORLD) {
  RunOptions options;
  options.directory = directory;
  options.resume = resume;
  options.quiet = true;
  RunResult result = run_case(case_from(lines), options, Communicator(ranks));
  MPI_Barrier(ranks); // so that any rank may read the files
  return result;
}

} // namespace nsfr
