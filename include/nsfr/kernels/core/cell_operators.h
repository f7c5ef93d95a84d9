// The operators of one line, in the shape in which the kernels apply them.
//
// The kernels work with the reference rate J u_t. It is the residual over the quadrature weights,
// so a line needs no weights of the other directions. Below, Q = Pᵀ S P and E = Vf P.
#pragma once

#include <vector>

#include "nsfr/base/view.h"
#include "nsfr/kernels/core/node_grid.h"
#include "nsfr/operators/line_operators.h"

namespace nsfr {

/// Row by row.
inline ConstView<double> entries_of(const Matrix& matrix) {
  return {matrix.data(), static_cast<std::size_t>(matrix.rows() * matrix.columns())};
}

struct CellOperators {
  CellOperators(const LineScheme& line_scheme, int dimension, int variables);

  bool overintegrated() const { return scheme.overintegration > 0; }
  bool faces_are_nodes() const { return scheme.state_basis() == Basis::lobatto; }
  bool filtered() const { return line.stiffening != 0; }

  /// Values in one cell's state, in its values at the quadrature nodes, and on one face.
  int state_size() const { return n_variables * state.size(); }
  int quadrature_size() const { return n_variables * quadrature.size(); }
  int face_size() const { return n_variables * quadrature.face_size(); }

  LineScheme scheme;
  int n_variables;
  NodeGrid state;
  NodeGrid quadrature;
  LineOperators line; ///< in the nodal basis of the state

  Matrix skew;            ///< -(Q - Qᵀ) / 2; the half turns a sum of two metrics into a mean
  Matrix weak_derivative; ///< -W⁻¹ Qᵀ
  Matrix to_faces;        ///< E
  Matrix lift;            ///< E W⁻¹
  /// Takes a metric to the faces between subcells, such that every subcell is closed.
  Matrix to_subcell_faces;
  Matrix derivative; ///< V' P, from and to the quadrature nodes
  /// From the quadrature nodes to the amplitudes of the Legendre polynomials of degree p and p - 1.
  Matrix to_top_modes;

  std::vector<double> state_weights; ///< tensor products
  std::vector<double> quadrature_weights;
  std::vector<double> face_weights;
  /// As [face][face node]: the quadrature node that is nearest, or on the face.
  std::vector<int> nearest_nodes;
  std::vector<int> nearest_values; ///< the same for each variable
};

} // namespace nsfr
