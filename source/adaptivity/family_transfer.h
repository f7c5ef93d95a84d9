// Takes a state from a cell to its children, or back.
//
// The polynomial is cut up or projected. A constant then restores the integrals. Last, the state is
// scaled towards its mean until it is positive and has no more entropy than before. That is always
// possible, as no state with those integrals has less entropy than the mean.
#pragma once

#include "nsfr/discretization/cell_jacobians.h"
#include "nsfr/discretization/problem.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {

class FamilyTransfer {
public:
  /// Each cell's values, as [node][component].
  using Cells = std::vector<std::vector<double>>;

  FamilyTransfer(const Problem& problem, const Mesh& mesh);

  Cells halve(CellId parent, const std::vector<double>& state);
  std::vector<double> join(CellId parent, const Cells& states);
  /// These two are for values that are only carried along, and so are linear.
  Cells cut_up(const std::vector<double>& values) const;
  std::vector<double> project(const Cells& values) const;

private:
  struct Side {
    Cells states;
    std::vector<NodeJacobians> jacobians;
  };

  /// The parent's, and then the children's.
  std::pair<Side, Side> sides_of(CellId parent) const;
  /// Mends the states of `next`.
  void match(const Side& before, Side& next);
  std::vector<double> mean(const Side& side) const;
  /// The mean over the side.
  double entropy(const Side& side);
  /// Of each positive quantity, at all nodes.
  std::vector<double> lowest(const Cells& states);
  void keep_positive(const Side& before, const std::vector<double>& mean, Side& next);
  void bound_entropy(const Side& before, const std::vector<double>& mean, Side& next);
  /// `function` of the physics, for states in a row, as [state][value].
  template <typename Function>
  std::vector<double> evaluate(const std::vector<double>& states, int n_values, Function function);
  std::vector<double> at_quadrature(const std::vector<double>& state) const;

  const Problem& problem_;
  const Mesh& mesh_;
  CellOperators operators_;
  CellJacobians jacobians_;
  std::unique_ptr<Physics<Simd>> physics_;
  std::array<Matrix, 2> to_half_, from_half_;
  /// For an energy: the root of the norm, with which its integral is a plain sum of squares.
  std::optional<Matrix> root_of_norm_;
  AlignedVector<Simd> in_lanes_, out_lanes_;
};

} // namespace nsfr
