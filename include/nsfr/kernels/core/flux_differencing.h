// The heart of the scheme: r = Vhᵀ (Sh ∘ F) 1 + Vfᵀ B f* along lines of nodes (doc/method.md).
// Sh is skew and the two-point flux symmetric, so each pair of nodes is evaluated once.
#pragma once

#include "nsfr/base/vec.h"
#include "nsfr/kernels/core/physics.h"

namespace nsfr {

/// Calls `work(i)` for first <= i < n. Unrolling gains 5% on short lines, and on longer ones only
/// costs build time.
template <typename Size, typename Work>
void along_line(int first, Size size, const Work& work) {
  const int n = size;
  if constexpr (line_capacity<Size> <= 4) {
#pragma GCC unroll 4
    for (int i = first; i < n; ++i)
      work(i);
  } else {
    for (int i = first; i < n; ++i)
      work(i);
  }
}

template <typename Flux, typename State, typename Normal, typename Size, typename Number>
[[gnu::flatten, gnu::noinline]] void difference_lines(const Flux flux, const Size size,
                                                      const LineWork<Number> work,
                                                      PrefetchQueue& prefetches) {
  using Node = decltype(flux.node(State()));
  const int n = size;
  const ConstView<double> differencing = entries_of(work.operators->differencing);
  const ConstView<double> to_faces = entries_of(work.operators->to_faces);
  const ConstView<double> lift = entries_of(work.operators->lift);
  const bool faces_are_nodes = work.operators->faces_are_nodes();
  const int stride = work.lines.inner;
  const int metric_stride = stride * work.metric_step;
  const int n_lines = work.lines.outer * stride;
  PrefetchCursor cursor = prefetches.cursor;

  for (int o = 0; o < work.lines.outer; ++o)
    for (int l = 0; l < stride; ++l) {
      const int start = o * n * stride + l;
      const ConstView<Node> nodes = work.nodes.template as<Node>().from(start);
      const ConstView<Normal> metric =
          work.metric.template as<Normal>().from(start * work.metric_step);
      const View<State> rate = work.rate.template as<State>().from(start);
      State sums[line_capacity<Size>];
      for (int i = 0; i < n; ++i)
        sums[i] = work.add ? rate[i * stride] : State::zero();

      const ConstView<State> face_fluxes =
          work.face_fluxes.template as<State>().from(o * stride + l);
      if (faces_are_nodes) {
        sums[0] -= lift[0] * face_fluxes[0];
        sums[n - 1] -= lift[2 * n - 1] * face_fluxes[n_lines];
      }
      // Otherwise a face node exchanges flux with every node of the line, and hands on the rest.
      for (int side = 0; side < 2 && !faces_are_nodes; ++side) {
        const int at = side * n_lines + o * stride + l;
        const Node& face = work.face_nodes.template as<Node>()[at];
        const Normal& normal = work.face_normals.template as<Normal>()[at];
        const double outward = 2 * side - 1;
        State outflow = face_fluxes[side * n_lines];
        for (int i = 0; i < n; ++i) {
          const State f =
              flux(nodes[i * stride], face, outward * metric[i * metric_stride] + normal);
          sums[i] -= 0.5 * lift[side * n + i] * f;
          outflow -= 0.5 * to_faces[side * n + i] * f;
        }
        for (int i = 0; i < n; ++i)
          sums[i] -= lift[side * n + i] * outflow;
      }

      along_line(0, size, [&](int i) {
        State sum = sums[i];
        along_line(i + 1, size, [&](int j) {
          cursor.fetch_some();
          const State f = flux(nodes[i * stride], nodes[j * stride],
                               metric[i * metric_stride] + metric[j * metric_stride]);
          sum += differencing[i * n + j] * f;
          sums[j] += differencing[j * n + i] * f;
        });
        rate[i * stride] = sum;
      });
    }
  prefetches.cursor = cursor;
}

} // namespace nsfr
