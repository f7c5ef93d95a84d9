// The fluxes through hanging faces, which conserve and make no entropy (doc/method.md).
#pragma once

#include "kernels/mortars/mortar_grid.h"
#include "nsfr/kernels/shocks/positive_quantities.h"

namespace nsfr {

/// A lane is one hanging face. The results go to the mortars' own face numbers.
template <typename Number>
class MortarCoupling {
public:
  explicit MortarCoupling(const KernelContext<Number>& context);

  /// Loads the traces, and passes on the signals.
  void turn_to(int batch);
  /// The values from which the cells take their gradients.
  void share_viscous_values();
  /// The inviscid fluxes, and the viscous fluxes that a neighbour of the same size would have.
  void share_fluxes();

private:
  /// An array for the coarse face, and one for each halving.
  using ByHalving = std::array<AlignedVector<Number>, 3>;

  ByHalving make_arrays(int components) const;
  void share_signals();
  /// Fills states_ through the entropy variables. Returns 1 in the lanes where they go wild.
  Number interpolate_states();
  /// Between the last of states_ and the fine traces.
  void take_fine_fluxes();
  /// From the fluxes after halving s to those before it.
  void gather_fluxes(int s);
  /// What the interpolated normals lack, on either side of halving s, of closing each subcell.
  void take_gaps(int s);
  /// Sets the last of values_ to `fine_share` times the first, interpolated, and takes that from
  /// fine_values_. The first then gets `factor` times this excess, by the weighted transpose.
  void compare_sides(double fine_share, double factor);
  ConstView<Number> areas(int halvings) const;
  /// Multiplies each node's values by `factor` times its weight to the power ±1.
  void weigh(int exponent, double factor, int n_nodes, int components, View<Number> values) const;
  template <typename At>
  void load_fine(const At& at, int size, View<Number> values);
  template <typename At>
  void store(const At& at, int size, ConstView<Number> coarse, ConstView<Number> fine) const;
  auto slots() const {
    return [this](std::size_t face) { return context_.slot(context_.plan.trace_of(face)); };
  }

  const KernelContext<Number>& context_;
  MortarGrid<Number> grid_;
  int dimension_, n_variables_, n_viscous_;
  int batch_ = 0;
  std::array<Number, 5> cautions_; ///< of the coarse cell, and of the fine ones
  AlignedVector<Number> areas_;    ///< Mortar::areas, for each batch
  PositiveQuantities<Number> quantities_;
  ByHalving states_, values_, nodes_, fluxes_;
  std::array<ConstView<Number>, 3> prepared_;
  AlignedVector<Number> fine_states_, fine_values_, pair_fluxes_, pair_normals_;
  AlignedVector<Number> coarse_normals_, coarse_gaps_, fine_gaps_;
};

} // namespace nsfr
