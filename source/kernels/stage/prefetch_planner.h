// Lists, in the order of their use, the data that a batch and the one after it will need.
#pragma once

#include "nsfr/kernels/core/kernel_context.h"

namespace nsfr {

class PrefetchPlanner {
public:
  PrefetchPlanner(const BatchedMesh& mesh, const StageSizes& sizes, PrefetchQueue& queue)
      : mesh_(mesh), sizes_(sizes), queue_(queue) {}

  /// `k` and `new_traces` are what the stage writes at the end of the batch, or null.
  void plan_stage(const StageInput& input, int batch, const double* k, const double* new_traces) {
    queue_.clear();
    add_cells(input.viscous_rate, batch, sizes_.viscous_rate);
    add_cells(input.source, batch, mesh_.operators.state_size());
    add_cells(k, batch, mesh_.operators.state_size());
    add_own_slots(new_traces, batch, sizes_.trace);
    if (batch + 1 < mesh_.n_batches()) {
      add_inputs(input, batch + 1);
      add_neighbours(input.viscous_traces, batch + 1, sizes_.viscous_trace);
    }
  }

  void plan_viscous_pass(const StageInput& input, int batch) {
    queue_.clear();
    add_cells(input.viscous_rate, batch, sizes_.viscous_rate);
    add_own_slots(input.viscous_traces, batch, sizes_.viscous_trace);
    if (batch + 1 < mesh_.n_batches())
      add_inputs(input, batch + 1);
  }

private:
  void add_cells(const double* vector, int batch, int size) {
    if (vector != nullptr)
      queue_.add(vector + mesh_.offset(batch, size), mesh_.offset(1, size));
  }

  void add_own_slots(const double* slots, int batch, int size) {
    add_cells(slots, batch, size * mesh_.operators.state.n_faces());
  }

  void add_neighbours(const double* slots, int batch, int size) {
    const std::size_t end = size > 0 ? mesh_.slot(batch + 1, 0) : 0;
    for (std::size_t slot = mesh_.slot(batch, 0); slot < end; ++slot)
      if (mesh_.sources[slot].boundary < 0)
        queue_.add(slots + std::size_t{mesh_.sources[slot].slot} * size, size);
  }

  void add_inputs(const StageInput& input, int batch) {
    add_cells(input.u, batch, mesh_.operators.state_size());
    add_neighbours(input.traces, batch, sizes_.trace);
    if (!mesh_.operators.faces_are_nodes())
      add_own_slots(input.traces, batch, sizes_.trace);
    if (mesh_.batches[batch].curved)
      queue_.add(&mesh_.geometry[mesh_.batches[batch].geometry],
                 mesh_.offset(1, GeometryLayout(mesh_.operators, true).size));
  }

  const BatchedMesh& mesh_;
  const StageSizes& sizes_;
  PrefetchQueue& queue_;
};

} // namespace nsfr
