// The heart of the scheme: r = Vhᵀ (Sh ∘ F) 1 + Vfᵀ B f* along lines of nodes (doc/method.md).
// Sh is skew and the two-point flux symmetric, so each pair of nodes is evaluated once.
#pragma once

#include "nsfr/base/vec.h"
#include "nsfr/kernels/core/physics.h"

namespace nsfr {

/// Whether a two-point flux splits off its slow part, as `means(a, b)` and `mild_means(a, b)`.
template <typename Flux, typename = void>
inline constexpr bool has_means = false;
template <typename Flux>
inline constexpr bool has_means<Flux, std::void_t<decltype(Flux::mild_ratio)>> = true;

/// Calls `work(i)` for first <= i < n. Unrolling gains 5% on short lines, and on longer ones only
/// costs build time.
template <typename Size, typename Work>
void along_line(int first, Size size, const Work& work) {
  const int n = size;
  if constexpr (line_capacity<Size> <= 4) {
    // Clang unrolls a loop in full only if it knows the length before it inlines.
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i)
      if (i >= first)
        work(i);
  } else {
    for (int i = first; i < n; ++i)
      work(i);
  }
}

/// Calls `work(i, j, the pair's number)` for all i < j.
template <typename Size, typename Work>
void for_each_pair(Size size, const Work& work) {
  int pair = 0;
  along_line(0, size, [&](int i) { along_line(i + 1, size, [&](int j) { work(i, j, pair++); }); });
}

/// The nodes of one line, and their metrics and rates.
template <typename Node, typename Normal, typename State>
struct NodeLine {
  template <typename Number>
  NodeLine(const LineWork<Number>& work, int start)
      : nodes(work.nodes.values.template as<Node>().from(start)),
        metrics(work.metric.template as<Normal>().from(start * work.metric_step)),
        rates(work.rate.template as<State>().from(start)),
        stride(work.lines.inner),
        metric_stride(stride * work.metric_step) {}

  const Node& node(int i) const { return nodes[i * stride]; }
  const Normal& metric(int i) const { return metrics[i * metric_stride]; }
  State& rate(int i) const { return rates[i * stride]; }

  ConstView<Node> nodes;
  ConstView<Normal> metrics;
  View<State> rates;
  int stride, metric_stride;
};

/// The pairs within each line, and on Lobatto nodes the faces too.
template <typename Flux, typename State, typename Normal, typename Size, typename Number>
[[gnu::flatten, gnu::noinline]] void difference_lines(const Flux flux, const Size size,
                                                      const LineWork<Number> work,
                                                      PrefetchQueue& prefetches) {
  constexpr int most_pairs = line_capacity<Size> * (line_capacity<Size> - 1) / 2;
  const int n = size;
  const ConstView<double> skew = entries_of(work.operators->skew);
  const ConstView<State> face_fluxes = work.face_fluxes.template as<State>();
  const bool faces_are_nodes = work.operators->faces_are_nodes();
  const int n_lines = work.lines.outer * work.lines.inner;
  Scalar<Number> inverse_weights[line_capacity<Size>];
  for (int i = 0; i < n; ++i)
    inverse_weights[i] = 1 / work.operators->line.rule.weights[i];
  PrefetchCursor cursor = prefetches.cursor;

  // A flux is linear in its normal, so the normal can carry the pair's entry of Sh.
  Normal normals[most_pairs];
  using Line = NodeLine<decltype(flux.node(State())), Normal, State>;
  const auto take_normals = [&](const Line& line) {
    for_each_pair(size, [&](int i, int j, int pair) {
      normals[pair] = skew[i * n + j] * (line.metric(i) + line.metric(j));
    });
  };
  take_normals(Line(work, 0));

  for (int o = 0, l = 0; o < work.lines.outer; ++o)
    for (int inner = 0; inner < work.lines.inner; ++inner, ++l) {
      const Line line(work, o * n * work.lines.inner + inner);
      if (l > 0 && work.metric_step != 0)
        take_normals(line);

      // The means come first, all together. The processor can then overlap their long chains of
      // operations, which it cannot see across the rest of a flux.
      [[maybe_unused]] Vec<Number, 2> means[most_pairs];
      if constexpr (has_means<Flux>) {
        if (work.nodes.are_mild)
          for_each_pair(size, [&](int i, int j, int pair) {
            means[pair] = flux.mild_means(line.node(i), line.node(j));
          });
        else
          for_each_pair(size, [&](int i, int j, int pair) {
            means[pair] = flux.means(line.node(i), line.node(j));
          });
      }

      State sums[line_capacity<Size>];
      along_line(0, size, [&](int i) { sums[i] = State::zero(); });
      int pair = 0;
      along_line(0, size, [&](int i) {
        cursor.fetch_some();
        State sum = sums[i];
        along_line(i + 1, size, [&](int j) {
          const State f = [&] {
            if constexpr (has_means<Flux>)
              return flux(line.node(i), line.node(j), normals[pair], means[pair]);
            else
              return flux(line.node(i), line.node(j), normals[pair]);
          }();
          ++pair;
          sum += f;
          sums[j] -= f;
        });
        if (faces_are_nodes && (i == 0 || i == n - 1))
          sum -= face_fluxes[i == 0 ? l : n_lines + l];
        const Number factor(inverse_weights[i]);
        const State before = work.add ? line.rate(i) : State::zero();
        line.rate(i) = before + factor * sum;
      });
    }
  prefetches.cursor = cursor;
}

/// Between any pairs of prepared nodes.
template <typename State, typename Normal, typename Flux, typename Number>
[[gnu::flatten, gnu::noinline]] void fill_two_point_fluxes(const Flux flux,
                                                           const FaceStates<Number> pairs,
                                                           View<Number> out) {
  using Node = decltype(flux.node(State()));
  for (int i = 0; i < pairs.count; ++i) {
    const Node& a = pairs.inside.template as<Node>()[pairs.inside_node(i)];
    const Node& b = pairs.outside.template as<Node>()[i];
    const Normal& normal = pairs.normals.template as<Normal>()[i];
    if constexpr (has_means<Flux>)
      out.template as<State>()[i] = flux(a, b, normal, flux.means(a, b));
    else
      out.template as<State>()[i] = flux(a, b, normal);
  }
}

/// Adds the faces where they are not nodes. A face node exchanges flux with every node of its line,
/// and hands on the rest.
template <typename Flux, typename State, typename Normal, typename Size, typename Number>
[[gnu::flatten, gnu::noinline]] void couple_faces(const Flux flux, const Size size,
                                                  const LineWork<Number> work,
                                                  PrefetchQueue& prefetches) {
  using Node = decltype(flux.node(State()));
  const int n = size;
  const ConstView<double> to_faces = entries_of(work.operators->to_faces);
  const ConstView<double> lift = entries_of(work.operators->lift);
  const int n_lines = work.lines.outer * work.lines.inner;
  PrefetchCursor cursor = prefetches.cursor;

  for (int o = 0, l = 0; o < work.lines.outer; ++o)
    for (int inner = 0; inner < work.lines.inner; ++inner, ++l) {
      const NodeLine<Node, Normal, State> line(work, o * n * work.lines.inner + inner);
      for (int side = 0; side < 2; ++side) {
        const int at = side * n_lines + l;
        const Node& face = work.face_nodes.template as<Node>()[at];
        const Normal& normal = work.face_normals.template as<Normal>()[at];
        const Number outward(2. * side - 1);
        [[maybe_unused]] Vec<Number, 2> means[line_capacity<Size>];
        if constexpr (has_means<Flux>)
          for (int i = 0; i < n; ++i)
            means[i] = flux.means(line.node(i), face);

        cursor.fetch_some();
        State fluxes[line_capacity<Size>];
        State outflow = work.face_fluxes.template as<State>()[at];
        for (int i = 0; i < n; ++i) {
          const Normal mean_normal = 0.5 * (outward * line.metric(i) + normal);
          if constexpr (has_means<Flux>)
            fluxes[i] = flux(line.node(i), face, mean_normal, means[i]);
          else
            fluxes[i] = flux(line.node(i), face, mean_normal);
          outflow -= to_faces[side * n + i] * fluxes[i];
        }
        if (!work.end_shares.empty()) {
          const State moved = work.end_shares[l] * outflow;
          line.rate(side * (n - 1)) -= (1 / work.operators->line.rule.weights[0]) * moved;
          outflow -= moved;
        }
        for (int i = 0; i < n; ++i)
          line.rate(i) -= lift[side * n + i] * (fluxes[i] + outflow);
      }
    }
  prefetches.cursor = cursor;
}

} // namespace nsfr
