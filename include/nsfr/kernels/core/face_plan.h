// Which of its two cells computes a face's flux, and where the values wait in between.
//
// Batches are worked on in order, and within each its faces in the order of face_at_turn(). The
// cell whose turn comes first reads the other's trace, computes the flux, and hands it over. Nobody
// needs a trace after its own cell's turn, so the cell can overwrite it with the next stage's.
#pragma once

#include "nsfr/kernels/core/batched_mesh.h"

namespace nsfr {

/// Upper before lower. So on a box all lanes of a batch compute the upper face and take the lower.
constexpr int face_at_turn(int turn) {
  return turn ^ 1;
}

/// The slots of one face of one cell. A slot holds the values of one face.
struct FaceRoute {
  std::uint32_t incoming = 0; ///< the neighbour's trace, or the flux that it hands over
  std::uint32_t outgoing = 0; ///< for the flux that this cell hands over
  std::uint32_t trace = 0;    ///< for this cell's own
  bool receives = false;
};

/// What any lane of a batch does on one face.
struct FaceDuties {
  bool computes = false;
  bool receives = false;
  bool hands_over = false;
  bool stores_trace = false;
};

/// The slots are this rank's traces, other ranks' traces, the mortars' results, one for lanes with
/// nothing to store, and those of the fluxes. The last are used again and again, and so stay in
/// cache.
struct FacePlan {
  /// Unless `keeps_all_traces`, a face has a trace only if a neighbour reads it.
  FacePlan(const BatchedMesh& mesh, bool keeps_all_traces);

  /// For one of the mesh's face numbers, whether of this rank or of another.
  std::size_t trace_of(std::size_t face) const {
    return face < routes.size() ? routes[face].trace : face - routes.size() + n_own_traces;
  }

  std::vector<FaceRoute> routes;  ///< by BatchedMesh::face_number()
  std::vector<FaceDuties> duties; ///< as [batch][face]
  std::size_t n_own_traces = 0;
  std::size_t unused_slot = 0;
  std::size_t n_slots = 0;
};

} // namespace nsfr
