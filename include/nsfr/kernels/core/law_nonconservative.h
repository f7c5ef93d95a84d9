// Implements NonconservativePhysics by looping a law's pointwise functions over nodes.
//
// The terms are linear, so they are differenced in a pass of their own, which mirrors
// flux_differencing.h. So a case without them runs the same code as if they did not exist.
#pragma once

#include <memory>

#include "nsfr/equations/law.h"
#include "nsfr/kernels/core/node_loops.h"
#include "nsfr/kernels/core/nonconservative.h"

namespace nsfr {

template <typename Equation, typename Number>
class LawNonconservativePhysics final : public NonconservativePhysics<Number> {
  static constexpr bool takes_potential = Equation::potential != PotentialKind::none;
  using U = State<Equation, Number>;
  using Normal = Vec<Number, Equation::dimension>;
  using Flux = decltype(std::declval<Equation>().nonconservative_flux());
  using Node = decltype(std::declval<Flux>().node(U()));

public:
  explicit LawNonconservativePhysics(const Equation& law)
      : law_(law), flux_(law.nonconservative_flux()) {}

  bool needs_potential() const override { return !Equation::has_nonconservative_flux; }

  [[gnu::flatten]] void add_along_lines(const LineWork<Number>& work,
                                        const LineStates<Number>& states) const override {
    const int n = work.operators->quadrature.n;
    const auto [stride, outer] = work.lines;
    Line line;
    for (int l = 0; l < outer * stride; ++l) {
      const int start = l / stride * n * stride + l % stride;
      bool acts = Equation::has_nonconservative_flux;
      for (int i = 0; i < n; ++i) {
        line.levels[i] = states.potential.empty()
                             ? Number(0.)
                             : states.potential[start + i * stride] - states.potential[start];
        acts = acts || any(abs(line.levels[i]) > Number(0.));
      }
      if (!acts)
        continue;
      for (int i = 0; i < n; ++i) {
        line.nodes[i] = flux_.node(at<U>(states.at_nodes, start + i * stride));
        line.metrics[i] = at<Normal>(work.metric, (start + i * stride) * work.metric_step);
        line.sums[i] = U::zero();
      }
      add_pairs(*work.operators, line);
      for (int side = 0; side < 2 && !work.operators->faces_are_nodes(); ++side)
        add_face(work, states, side, l, line);
      for (int i = 0; i < n; ++i)
        work.rate.template as<U>()[start + i * stride] +=
            (1 / work.operators->line.rule.weights[i]) * line.sums[i];
    }
  }

  [[gnu::flatten]] void pair_terms(const FaceStates<Number>& pairs, ConstView<Number> rises,
                                   View<Number> of_inside, View<Number> of_outside) const override {
    for (int i = 0; i < pairs.count; ++i) {
      const auto terms =
          flux_(flux_.node(at<U>(pairs.inside, pairs.inside_node(i))),
                flux_.node(at<U>(pairs.outside, i)), rises.empty() ? Number(0.) : rises[i],
                at<Normal>(pairs.normals, i * pairs.normal_step));
      of_inside.template as<U>()[i] = terms.first;
      of_outside.template as<U>()[i] = terms.second;
    }
  }

  void lift([[maybe_unused]] ConstView<Number> u, [[maybe_unused]] ConstView<int> nodes,
            [[maybe_unused]] ConstView<Number> rises,
            [[maybe_unused]] View<Number> lifted) const override {
    if constexpr (takes_potential)
      fill_nodes(static_cast<int>(rises.size()), lifted, [=](int i) {
        // What does not rise may be a boundary's data, which are no state.
        const U& state = at<U>(u, nodes.empty() ? i : nodes[i]);
        return choose(rises[i] == Number(0.), state, law_.lifted(state, rises[i]));
      });
  }

  [[gnu::flatten]] void split_flux(const FaceStates<Number>& face,
                                   [[maybe_unused]] ConstView<Number> rises,
                                   [[maybe_unused]] const Number& meets_state, View<Number> flux,
                                   View<Number> outside_flux) const override {
    for (int i = 0; i < face.count; ++i) {
      const U& inside = at<U>(face.inside, face.inside_node(i));
      const U& outside = at<U>(face.outside, i);
      const Normal& normal = at<Normal>(face.normals, i * face.normal_step);
      const U common = at<U, Number>(flux, i);
      U ours = common, theirs = common;
      if constexpr (takes_potential) {
        if (!rises.empty()) {
          ours += law_.lift_flux(inside, rises[i], common, normal);
          theirs += law_.lift_flux(outside, rises[face.count + i], common, normal);
        }
      } else {
        const auto terms = flux_(flux_.node(inside), flux_.node(outside), Number(0.), normal);
        ours += choose(meets_state > Number(0.), terms.first, U::zero());
        theirs += terms.second;
      }
      flux.template as<U>()[i] = ours;
      outside_flux.template as<U>()[i] = theirs;
    }
  }

private:
  struct Line {
    Node nodes[max_line_size];
    Normal metrics[max_line_size];
    Number levels[max_line_size]; ///< the potential, less that of the first node
    U sums[max_line_size];        ///< the rates times the weights
  };

  void add_pairs(const CellOperators& operators, Line& line) const {
    for (int i = 0, n = operators.quadrature.n; i < n; ++i)
      for (int j = i + 1; j < n; ++j) {
        const auto terms =
            flux_(line.nodes[i], line.nodes[j], Number(line.levels[j] - line.levels[i]),
                  operators.skew(i, j) * (line.metrics[i] + line.metrics[j]));
        line.sums[i] += terms.first;
        line.sums[j] -= terms.second;
      }
  }

  /// As in couple_faces().
  void add_face(const LineWork<Number>& work, const LineStates<Number>& states, int side, int l,
                Line& line) const {
    const int n = work.operators->quadrature.n;
    const ConstView<double> to_face = entries_of(work.operators->to_faces).block(side, n);
    const int place = side * work.lines.outer * work.lines.inner + l;
    const Node face = flux_.node(at<U>(states.at_faces, place));
    Number level(0.);
    for (int i = 0; i < n; ++i)
      level += to_face[i] * line.levels[i];

    U outflow = U::zero();
    for (int i = 0; i < n; ++i) {
      const Normal normal =
          0.5 * ((2. * side - 1) * line.metrics[i] + at<Normal>(work.face_normals, place));
      const auto terms = flux_(line.nodes[i], face, Number(level - line.levels[i]), normal);
      line.sums[i] -= to_face[i] * terms.first;
      outflow -= to_face[i] * terms.second;
    }
    if (!work.end_shares.empty()) {
      const U moved = work.end_shares[l] * outflow;
      line.sums[side * (n - 1)] -= moved;
      outflow -= moved;
    }
    for (int i = 0; i < n; ++i)
      line.sums[i] -= to_face[i] * outflow;
  }

  Equation law_;
  Flux flux_;
};

template <typename Number, typename Equation>
std::unique_ptr<NonconservativePhysics<Number>> make_nonconservative_physics(
    [[maybe_unused]] const Equation& law) {
  if constexpr (Equation::has_nonconservative_flux || Equation::potential != PotentialKind::none)
    return std::make_unique<LawNonconservativePhysics<Equation, Number>>(law);
  else
    return nullptr;
}

} // namespace nsfr
