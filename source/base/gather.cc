#include "nsfr/base/gather.h"

#include <limits>
#include <numeric>

#include "nsfr/base/error.h"

namespace nsfr {
namespace {

Gathered gather(const std::vector<double>& own, const Communicator& communicator, bool on_all) {
  if (communicator.sum(static_cast<double>(own.size())) > std::numeric_limits<int>::max())
    throw Error(ExitStatus::no_resources, "there are more values than MPI can send to one rank.");
  const int count = static_cast<int>(own.size());
  std::vector<int> counts(communicator.size());
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, communicator.handle());
  Gathered all{{}, std::vector<int>(counts.size() + 1)};
  std::partial_sum(counts.begin(), counts.end(), all.starts.begin() + 1);
  communicator.fail_together(
      [&] { all.values.resize(on_all || communicator.is_root() ? all.starts.back() : 0); });
  if (on_all)
    MPI_Allgatherv(own.data(), count, MPI_DOUBLE, all.values.data(), counts.data(),
                   all.starts.data(), MPI_DOUBLE, communicator.handle());
  else
    MPI_Gatherv(own.data(), count, MPI_DOUBLE, all.values.data(), counts.data(), all.starts.data(),
                MPI_DOUBLE, 0, communicator.handle());
  return all;
}

} // namespace

Gathered gather_on_all(const std::vector<double>& own, const Communicator& communicator) {
  return gather(own, communicator, true);
}

Gathered gather_on_root(const std::vector<double>& own, const Communicator& communicator) {
  return gather(own, communicator, false);
}

} // namespace nsfr
