// Plays a stage through the plan with labels in place of values.
#include <gtest/gtest.h>

#include "discretization/cell_batches.h"
#include "nsfr/kernels/core/face_plan.h"
#include "support/box_mesh_file.h"
#include "support/mesh_checks.h"

namespace nsfr {
namespace {

struct Label {
  enum { nothing, old_trace, flux, new_trace } kind = nothing;
  std::size_t face = 0;
};

/// Returns how many fluxes this rank computes, and checks that each lane reads what it must.
std::size_t play(const CellBatches& cells, bool keeps_all_traces) {
  const BatchedMesh& mesh = cells.batched;
  const FacePlan plan(mesh, keeps_all_traces);
  std::vector<Label> slots(plan.n_slots);
  for (std::size_t face = 0; face < mesh.sources.size() + mesh.n_remote_faces; ++face)
    slots[plan.trace_of(face)] = {Label::old_trace, face};

  std::size_t n_computed = 0;
  const int n_faces = mesh.operators.state.n_faces();
  for (int batch = 0; batch < mesh.n_batches(); ++batch) {
    for (int turn = 0; turn < n_faces; ++turn) {
      const std::size_t first = mesh.face_number(batch, face_at_turn(turn));
      for (int l = 0; l < mesh.width; ++l) {
        const FaceRoute& route = plan.routes[first + l];
        n_computed += !route.receives && l < mesh.batches[batch].n_cells ? 1 : 0;
        if (mesh.sources[first + l].boundary >= 0)
          continue;
        EXPECT_EQ(slots[route.incoming].kind, route.receives ? Label::flux : Label::old_trace);
        EXPECT_EQ(slots[route.incoming].face, mesh.sources[first + l].index);
      }
      for (std::size_t face = first; face < first + mesh.width; ++face)
        slots[plan.routes[face].outgoing] = {Label::flux, face};
    }
    for (std::size_t face = mesh.face_number(batch, 0); face < mesh.face_number(batch + 1, 0);
         ++face)
      slots[plan.routes[face].trace] = {Label::new_trace, face};
  }
  return n_computed;
}

CellBatches batches_of(const Mesh& mesh, int width) {
  return {mesh, CellOperators({}, mesh.dimension(), 2), width,
          std::vector<BoundaryCondition>(mesh.boundaries().size()), false};
}

TEST(FacePlanParallel, EachLaneReadsItsNeighboursOldTraceOrItsFlux) {
  std::mt19937 random(5);
  for (int sample = 0; sample < 18; ++sample) {
    const int dimension = 1 + sample % 3;
    const auto draw = [&] { return static_cast<int>(1 + random() % 5); };
    BoxMeshFile box{dimension, {draw(), draw(), draw()}};
    box.shuffle = sample;
    box.symmetry = [&](int /*cell*/) { return random() % n_cell_symmetries(dimension); };
    const TemporaryFile file(box.text());
    const auto mesh =
        mesh_from({"File=" + file.path(), sample % 2 == 0 ? "Periodic=x" : "Periodic=none"});
    for (const int width : {1, 2, 4, 8, 16})
      play(batches_of(*mesh, width), sample % 4 == 0);
  }
}

TEST(FacePlan, OnABoxEachFluxIsComputedOnceAndEachFaceHasOneTrace) {
  const auto mesh = mesh_from({"Cells=16", "Periodic=x, y, z"}, 3);
  for (const int width : {4, 8}) {
    const CellBatches cells = batches_of(*mesh, width);
    EXPECT_EQ(play(cells, false), 3 * mesh->n_cells());
    EXPECT_EQ(FacePlan(cells.batched, false).n_own_traces, 3 * mesh->n_cells());
  }
}

} // namespace
} // namespace nsfr
