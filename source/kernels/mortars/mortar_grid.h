// The nodes of a batch of hanging faces, and how values pass between the coarse and the fine ones.
//
// The coarse face is halved in one direction at a time. After s halvings there are 2^s parts, and
// arrays are [part][face node][component], with the nodes in the coarse face's order.
#pragma once

#include "nsfr/kernels/core/kernel_context.h"
#include "nsfr/kernels/core/transpose.h"

namespace nsfr {

template <typename Number>
class MortarGrid {
public:
  explicit MortarGrid(const KernelContext<Number>& context)
      : n(context.operators.quadrature.n),
        n_halvings(context.operators.state.dimension - 1),
        mesh_(context.mesh),
        n_nodes_(context.operators.quadrature.face_size()),
        interpolation_(2 * n * n),
        reordered_(width_of<Number> * context.operators.face_size()) {
    make_matrices(context.operators.line.rule);
    for (int s = 0; s < n_halvings; ++s)
      make_lines(s);
  }

  int size(int halvings) const { return n_nodes_ << halvings; }

  /// From 0 for the polynomial through the coarse nodes to 1 for their subcells' overlaps, which
  /// make no new extremes.
  void set_caution(const Number& caution) {
    for (std::size_t i = 0; i < interpolation_.size(); ++i)
      interpolation_[i] =
          Number(polynomial_.data()[i]) + (overlaps_.data()[i] - polynomial_.data()[i]) * caution;
  }

  // Halving s puts each new node f on a line of n old nodes.

  /// For each f: node j of that line.
  ConstView<int> partners(int s, int j) const { return view(partners_[s]).block(j, size(s + 1)); }
  /// Where f is among the 2 n new nodes of its line.
  int place(int s, int f) const { return places_[s][f]; }
  /// The matrix T.
  const Number& interpolation(int s, int f, int j) const {
    return interpolation_[place(s, f) * n + j];
  }

  /// fine = T coarse
  void interpolate(int s, int components, ConstView<Number> coarse, View<Number> fine) const {
    with_line_size<Number>(components, [&](auto count) {
      std::fill_n(fine.begin(), size(s + 1) * count, Number(0.));
      for_each_pair(s, [&](int f, int partner, const Number factor) {
        for (int c = 0; c < count; ++c)
          fine[f * count + c] += factor * coarse[partner * count + c];
      });
    });
  }
  /// coarse += Tᵀ fine
  void gather(int s, int components, ConstView<Number> fine, View<Number> coarse) const {
    with_line_size<Number>(components, [&](auto count) {
      for_each_pair(s, [&](int f, int partner, const Number factor) {
        for (int c = 0; c < count; ++c)
          coarse[partner * count + c] += factor * fine[f * count + c];
      });
    });
  }

  // `at(face number)` gives a face's values. Part 0 is the coarse face, and then come the fine
  // ones.

  template <typename At>
  void load(int batch, int part, const At& at, View<Number> values) {
    const int components = static_cast<int>(values.size()) / n_nodes_;
    const auto lane_of = [&](int l) -> ConstView<Scalar<Number>> {
      const Mortar& mortar = mesh_.mortars[batch * mesh_.width + l];
      const ConstView<Scalar<Number>> theirs = at(mortar.face(part));
      if (part == 0 || mortar.orientation == 0)
        return theirs;
      const View<Scalar<Number>> ours = view(reordered_).block(l, values.size());
      for (int i = 0; i < n_nodes_; ++i)
        std::copy_n(&theirs[mesh_.face_node_orders[mortar.orientation][i] * components], components,
                    &ours[i * components]);
      return ours;
    };
    load_lanes<Number>(make_lanes<Number>(lane_of), values);
  }
  template <typename At>
  void store(int batch, int part, const At& at, ConstView<Number> values) const {
    store_lanes<Number>(
        values, make_lanes<Number>([&](int l) { return at(mesh_.mortar_face(batch, part, l)); }));
  }

  const int n;
  const int n_halvings;

private:
  template <typename Work>
  void for_each_pair(int s, const Work& work) const {
    for (int j = 0; j < n; ++j) {
      const ConstView<int> nodes = partners(s, j);
      for (int f = 0; f < static_cast<int>(nodes.size()); ++f)
        work(f, nodes[f], interpolation(s, f, j));
    }
  }

  void make_matrices(const QuadratureRule& rule) {
    polynomial_ = lagrange_values(rule.nodes, nodes_of_halves(rule.nodes));
    overlaps_ = Matrix(2 * n, n);
    double fine_start = 0;
    for (int m = 0; m < 2 * n; ++m) {
      const double width = rule.weights[m % n] / 2;
      double start = 0;
      for (int j = 0; j < n; start += rule.weights[j++]) {
        const double overlap =
            std::min(fine_start + width, start + rule.weights[j]) - std::max(fine_start, start);
        overlaps_(m, j) = std::max(overlap, 0.) / width;
      }
      fine_start += width;
    }
  }

  void make_lines(int s) {
    const int stride = power(n, s);
    for (int j = 0; j < n; ++j)
      for (int f = 0; f < size(s + 1); ++f) {
        const int along = f % n_nodes_ / stride % n;
        partners_[s].push_back(f % size(s) + (j - along) * stride);
        if (j == 0)
          places_[s].push_back(f / size(s) * n + along);
      }
  }

  const BatchedMesh& mesh_;
  int n_nodes_;
  Matrix polynomial_, overlaps_;
  AlignedVector<Number> interpolation_;
  std::array<std::vector<int>, 2> partners_, places_;
  AlignedVector<Scalar<Number>> reordered_;
};

} // namespace nsfr
