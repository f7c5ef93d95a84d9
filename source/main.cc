#include <sys/prctl.h>

#include <exception>

#include "nsfr/app/cli/program.h"
#include "nsfr/app/simulation/watchdog.h"
#include "nsfr/mesh/forest/parallel_session.h"

// deal.II's CollectiveMutex calls a barrier from a destructor. A rank that fails alone would wait
// there for good, and never reach run_program(), which ends all ranks. MPI lets a program put its
// own function before each of the library's, which then goes by the name PMPI_.
extern "C" int MPI_Barrier(MPI_Comm ranks) {
  return std::uncaught_exceptions() > 0 ? MPI_SUCCESS : PMPI_Barrier(ranks);
}

int main(int argc, char** argv) {
  prctl(PR_SET_NAME, "nsfr"); // the name by which ps and killall know the command
  const nsfr::ParallelSession session(argv[0]);
  nsfr::note_stop_requests(); // which launcher.cc has held back until now
  return nsfr::run_program({argv + 1, argv + argc}, nsfr::Communicator(MPI_COMM_WORLD));
}
