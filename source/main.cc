#include "nsfr/app/cli/program.h"
#include "nsfr/mesh/forest/parallel_session.h"

int main(int argc, char** argv) {
  const nsfr::ParallelSession session(argv[0]);
  return nsfr::run_program({argv + 1, argv + argc}, nsfr::Communicator(MPI_COMM_WORLD));
}
