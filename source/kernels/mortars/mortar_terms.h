// The terms that are not a divergence, on a batch of hanging faces.
//
// The potential is halved with the same matrix as the entropy variables. So the interpolated states
// of a fluid at rest are at rest too, each on its own level.
#pragma once

#include "kernels/mortars/mortar_grid.h"

namespace nsfr {

template <typename Number>
class MortarTerms {
public:
  MortarTerms(const KernelContext<Number>& context, const MortarGrid<Number>& grid)
      : context_(context),
        terms_(*context.nonconservative()),
        grid_(grid),
        n_nodes_(grid.size(0)),
        rises_(2 * grid.size(grid.n_halvings)),
        first_(grid.size(grid.n_halvings) * context.operators.n_variables),
        second_(first_.size()) {
    for (int s = 0; s <= grid.n_halvings; ++s)
      levels_[s].resize(grid.size(s), Number(0.));
  }

  /// Once the grid's caution is final.
  void turn_to(int batch) {
    const ConstView<Number> levels = context_.arrays.potential.at_mortars(batch);
    if (levels.empty())
      return;
    std::copy_n(levels.begin(), n_nodes_, levels_[0].begin());
    fine_levels_ = levels.from(n_nodes_);
    for (int s = 0; s < grid_.n_halvings; ++s)
      grid_.interpolate(s, 1, levels_[s], levels_[s + 1]);
  }

  /// The interpolated states and the trace of one fine face, on the higher of their levels.
  FaceStates<Number> lifted(int part, const FaceStates<Number>& face) {
    if (fine_levels_.empty())
      return face;
    for (int i = 0; i < n_nodes_; ++i) {
      const Number step =
          fine_levels_[part * n_nodes_ + i] - levels_[grid_.n_halvings][part * n_nodes_ + i];
      rises_[i] = max(step, Number(0.));
      rises_[n_nodes_ + i] = rises_[i] - step;
    }
    terms_.lift(face.inside, {}, view(rises_).block(0, n_nodes_), first_);
    terms_.lift(face.outside, {}, view(rises_).block(1, n_nodes_), second_);
    return {n_nodes_, first_, second_, face.normals};
  }

  /// After lifted(). Turns the flux between those states into that of each side.
  void split_flux(const FaceStates<Number>& face, View<Number> flux, View<Number> fine_flux) {
    terms_.split_flux(face, view(rises_).block(0, fine_levels_.empty() ? 0 : 2 * n_nodes_),
                      Number(1.), flux, fine_flux);
  }

  /// For `pairs` of states before and after halving s: treats their terms like their two-point
  /// flux.
  void add_pairs(int s, const FaceStates<Number>& pairs, View<Number> coarse, View<Number> fine) {
    for (int f = 0; f < pairs.count; ++f)
      rises_[f] = levels_[s + 1][f] - levels_[s][pairs.inside_node(f)];
    terms_.pair_terms(pairs, rises_, first_, second_);
    const int n_variables = context_.operators.n_variables;
    for (int f = 0; f < pairs.count; ++f)
      for (int c = 0; c < n_variables; ++c) {
        coarse[pairs.inside_node(f) * n_variables + c] += first_[f * n_variables + c];
        fine[f * n_variables + c] -= second_[f * n_variables + c];
      }
  }

private:
  const KernelContext<Number>& context_;
  const NonconservativePhysics<Number>& terms_;
  const MortarGrid<Number>& grid_;
  int n_nodes_;
  std::array<AlignedVector<Number>, 3> levels_; ///< the coarse cell's, after each halving
  ConstView<Number> fine_levels_;               ///< the fine cells' own; empty if they are the same
  AlignedVector<Number> rises_, first_, second_;
};

} // namespace nsfr
