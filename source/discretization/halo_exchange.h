// Sends the traces of faces on rank boundaries, and nothing else.
#pragma once

#include "discretization/cell_batches.h"
#include "nsfr/base/communicator.h"

namespace nsfr {

class HaloExchange {
public:
  HaloExchange(const Communicator& communicator, const std::map<int, HaloLink>& links,
               int largest_slot_size);

  /// Until finish(), the received slots of `traces` must not be touched.
  void start(double* traces, int slot_size);
  void finish();
  /// Lets MPI move large messages along, which it does only inside its own calls.
  void make_progress();

private:
  MPI_Comm communicator_;
  const std::map<int, HaloLink>& links_;
  std::vector<double> outgoing_;
  std::vector<MPI_Request> requests_;
};

} // namespace nsfr
