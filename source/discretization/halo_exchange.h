// Sends the values on the faces between ranks, and nothing else.
#pragma once

#include "discretization/cell_batches.h"
#include "nsfr/base/communicator.h"
#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

/// For one array of faces.
class HaloExchange {
public:
  HaloExchange(const Communicator& communicator, HaloLinks links, const FaceArray& like);

  /// Until finish(), the received faces of `faces` must not be touched.
  void start(const FaceArray& faces);
  void finish();
  /// Lets MPI move large messages along, which it does only inside its own calls.
  void make_progress();

private:
  MPI_Comm communicator_;
  HaloLinks links_;
  std::vector<std::byte> outgoing_;
  std::vector<MPI_Request> requests_;
};

/// The same links, with slots of traces in place of face numbers.
HaloLinks links_of_traces(HaloLinks links, const FacePlan& plan);

} // namespace nsfr
