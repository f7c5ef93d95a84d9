// Lists, in the order of their use, the data that a batch and the one after it will need.
#pragma once

#include "kernels/stage/batch_access.h"

namespace nsfr {

template <typename Number>
class PrefetchPlanner {
public:
  PrefetchPlanner(const KernelContext<Number>& context, const BatchAccess<Number>& access)
      : context_(context), access_(access), queue_(context.physics.prefetches()) {}

  /// `k` is what the stage updates at the end of the batch, or empty.
  void plan_stage(const StageInput& input, int batch, ConstView<double> k) {
    queue_.clear();
    queue_.add(view(context_.arrays.viscous_rate).block(batch, context_.sizes.viscous_rate));
    add_cells(input.source, batch);
    add_cells(k, batch);
    if (batch + 1 == context_.mesh.n_batches())
      return;
    add_inputs(input, batch + 1);
    for (const FaceSource& source : faces_of(context_.mesh.sources, batch + 1))
      if (context_.sizes.viscous_trace > 0 && source.boundary < 0)
        queue_.add(viscous_traces().block(source.index, context_.sizes.viscous_trace));
  }

  void plan_viscous_pass(const StageInput& input, int batch) {
    queue_.clear();
    queue_.add(view(context_.arrays.viscous_rate).block(batch, context_.sizes.viscous_rate));
    queue_.add(viscous_traces().block(batch, faces_per_batch() * context_.sizes.viscous_trace));
    if (batch + 1 < context_.mesh.n_batches())
      add_inputs(input, batch + 1);
  }

private:
  std::size_t faces_per_batch() const { return context_.mesh.face_number(1, 0); }
  template <typename Item>
  ConstView<Item> faces_of(const std::vector<Item>& by_face, int batch) const {
    return view(by_face).block(batch, faces_per_batch());
  }
  ConstView<Scalar<Number>> viscous_traces() const { return context_.arrays.viscous_traces; }

  void add_cells(ConstView<double> vector, int batch) {
    if (!vector.empty())
      queue_.add(access_.part(vector, batch));
  }
  void add_inputs(const StageInput& input, int batch) {
    add_cells(input.u, batch);
    for (const FaceRoute& route : faces_of(context_.plan.routes, batch)) {
      if (route.incoming < context_.plan.unused_slot)
        queue_.add(context_.slot(route.incoming));
      if (!context_.operators.faces_are_nodes())
        queue_.add(context_.slot(route.trace));
    }
    if (context_.mesh.batches[batch].curved)
      queue_.add(context_.geometry(batch).values());
  }

  const KernelContext<Number>& context_;
  const BatchAccess<Number>& access_;
  PrefetchQueue& queue_;
};

} // namespace nsfr
