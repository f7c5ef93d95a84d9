#include "discretization/halo_exchange.h"

#include <algorithm>

namespace nsfr {

constexpr int halo_tag = 4021;

HaloExchange::HaloExchange(const Communicator& communicator, HaloLinks links, const FaceArray& like)
    : communicator_(communicator.handle()),
      links_(like.bytes.empty() ? HaloLinks() : std::move(links)),
      requests_(2 * links_.size()) {
  std::size_t n_faces = 0;
  for (const auto& entry : links_)
    n_faces += entry.second.sent.size();
  outgoing_.resize(n_faces * like.bytes_per_face);
}

void HaloExchange::start(const FaceArray& faces) {
  const std::size_t size = faces.bytes_per_face;
  auto request = requests_.begin();
  std::byte* next = outgoing_.data();
  for (const auto& [rank, link] : links_) {
    // In words of four bytes, which serve both precisions and let a message be four times as long.
    const auto words = [size](std::size_t n_faces) {
      return static_cast<int>(n_faces * size / sizeof(std::uint32_t));
    };
    MPI_Irecv(&faces.bytes[link.first_received * size], words(link.n_received), MPI_UINT32_T, rank,
              halo_tag, communicator_, &*request++);
    const std::byte* message = next;
    for (const std::size_t face : link.sent)
      next = std::copy_n(&faces.bytes[face * size], size, next);
    MPI_Isend(message, words(link.sent.size()), MPI_UINT32_T, rank, halo_tag, communicator_,
              &*request++);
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

HaloLinks links_of_traces(HaloLinks links, const FacePlan& plan) {
  for (auto& [rank, link] : links) {
    for (std::size_t& face : link.sent)
      face = plan.trace_of(face);
    link.first_received = plan.trace_of(link.first_received);
  }
  return links;
}

} // namespace nsfr
