#include "discretization/halo_exchange.h"

#include <algorithm>

namespace nsfr {

constexpr int halo_tag = 4021;

HaloExchange::HaloExchange(const Communicator& communicator, const std::map<int, HaloLink>& links,
                           int largest_slot_size)
    : communicator_(communicator.handle()), links_(links), requests_(2 * links.size()) {
  std::size_t n_faces = 0;
  for (const auto& entry : links)
    n_faces += entry.second.sent_slots.size();
  outgoing_.resize(n_faces * largest_slot_size);
}

void HaloExchange::start(double* traces, int slot_size) {
  MPI_Request* request = requests_.data();
  double* next = outgoing_.data();
  for (const auto& [rank, link] : links_) {
    const int count = static_cast<int>(link.sent_slots.size()) * slot_size;
    MPI_Irecv(traces + link.first_received_slot * slot_size, count, MPI_DOUBLE, rank, halo_tag,
              communicator_, request++);
    const double* message = next;
    for (const std::size_t slot : link.sent_slots)
      next = std::copy_n(traces + slot * slot_size, slot_size, next);
    MPI_Isend(message, count, MPI_DOUBLE, rank, halo_tag, communicator_, request++);
  }
}

void HaloExchange::make_progress() {
  int done = 0;
  if (!requests_.empty())
    MPI_Testall(static_cast<int>(requests_.size()), requests_.data(), &done, MPI_STATUSES_IGNORE);
}

void HaloExchange::finish() {
  if (!requests_.empty())
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
}

} // namespace nsfr
