#include "nsfr/mesh/forest/parallel_session.h"

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace nsfr {
namespace {

bool started_by_launcher() {
  const std::array names{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK",   "PMI_RANK",   "PMI_FD",
                         "SLURM_STEP_ID",        "ALPS_APP_PE", "FLUX_JOB_ID"};
  return std::any_of(names.begin(), names.end(),
                     [](const char* name) { return std::getenv(name) != nullptr; });
}

// A lone process needs no daemon and no network, and looking for them is most of Open MPI's
// start-up. The user's own settings stand.
void spare_a_lone_process_the_network() {
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // All such processes would share one session directory, which one removes as another makes it.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("OMPI_MCA_osc", "^ucx", 0);
}

} // namespace

struct ParallelSession::Libraries {
  explicit Libraries(char* program) : arguments{program, nullptr}, mpi(argc, argv, 1) {}

  // deal.II also starts PETSc, which would take our options for its own.
  std::array<char*, 2> arguments;
  int argc = 1;
  char** argv = arguments.data();
  dealii::Utilities::MPI::MPI_InitFinalize mpi;
};

ParallelSession::ParallelSession(char* program) {
  if (!started_by_launcher())
    spare_a_lone_process_the_network();
  libraries_ = std::make_unique<Libraries>(program);
}

ParallelSession::~ParallelSession() = default;

} // namespace nsfr
