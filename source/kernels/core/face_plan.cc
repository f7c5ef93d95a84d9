#include "nsfr/kernels/core/face_plan.h"

namespace nsfr {
namespace {

/// Questions about one face of one cell, by its number.
struct Faces {
  const BatchedMesh& mesh;

  bool has_neighbour_here(std::size_t face) const {
    return mesh.sources[face].boundary < 0 && mesh.sources[face].index < mesh.sources.size();
  }
  std::size_t neighbour(std::size_t face) const { return mesh.sources[face].index; }
  /// A lane that only fills up the last batch has the neighbours of the cell that it repeats.
  std::size_t original(std::size_t face) const {
    return has_neighbour_here(face) ? neighbour(neighbour(face)) : face;
  }
  std::size_t turn(std::size_t face) const {
    return (face / mesh.width) ^ 1; // as face_at_turn(), since a cell's faces are even in number
  }
  /// Two lanes that meet in the same turn both compute, as two ranks do.
  bool receives(std::size_t face) const {
    return !mesh.has_local_steps && has_neighbour_here(face) && turn(neighbour(face)) < turn(face);
  }
  bool hands_over(std::size_t face) const {
    return has_neighbour_here(face) && original(face) == face && receives(neighbour(face));
  }
  bool has_reader(std::size_t face) const {
    if (!has_neighbour_here(face))
      return mesh.sources[face].boundary < 0;
    return original(face) == face && !receives(neighbour(face));
  }
};

} // namespace

FacePlan::FacePlan(const BatchedMesh& mesh, bool keeps_all_traces)
    : routes(mesh.sources.size()), duties(routes.size() / mesh.width) {
  const Faces faces{mesh};
  const auto has_trace = [&](std::size_t face) {
    return keeps_all_traces || faces.has_reader(face);
  };
  for (std::size_t face = 0; face < routes.size(); ++face)
    if (has_trace(face))
      routes[face].trace = n_own_traces++;
  unused_slot = trace_of(mesh.n_face_numbers());
  n_slots = unused_slot + 1;

  std::vector<std::uint32_t> free_slots;
  for (std::size_t turn = 0; turn < duties.size(); ++turn) {
    FaceDuties& duty = duties[turn ^ 1];
    const std::size_t first = (turn ^ 1) * mesh.width;
    for (std::size_t face = first; face < first + mesh.width; ++face) {
      FaceRoute& route = routes[face];
      route.receives = faces.receives(face);
      route.incoming = mesh.sources[face].boundary >= 0 ? unused_slot
                       : route.receives                 ? routes[faces.neighbour(face)].outgoing
                                                        : trace_of(faces.neighbour(face));
      if (route.receives && faces.original(face) == face)
        free_slots.push_back(route.incoming);
      route.receives = route.receives || mesh.is_hanging(mesh.sources[face]);
      if (!has_trace(face))
        route.trace = unused_slot;
      (route.receives ? duty.receives : duty.computes) = true;
      duty.stores_trace = duty.stores_trace || has_trace(face);
    }
    // A turn reads all that comes in before it hands anything over.
    for (std::size_t face = first; face < first + mesh.width; ++face) {
      routes[face].outgoing = unused_slot;
      if (!faces.hands_over(face))
        continue;
      if (free_slots.empty())
        free_slots.push_back(n_slots++);
      routes[face].outgoing = free_slots.back();
      free_slots.pop_back();
      duty.hands_over = true;
    }
  }
}

} // namespace nsfr
