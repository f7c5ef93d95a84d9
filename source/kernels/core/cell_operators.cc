#include "nsfr/kernels/core/cell_operators.h"

namespace nsfr {

CellOperators::CellOperators(const LineScheme& line_scheme, int dimension, int variables)
    : scheme(line_scheme),
      n_variables(variables),
      state{dimension, scheme.n_nodes()},
      quadrature{dimension, scheme.n_quadrature_nodes()},
      line(scheme, scheme.state_basis()) {
  const Matrix q = line.projection.transposed() * line.stiffness * line.projection;
  const Matrix inverse_weights = Matrix::diagonal(line.rule.weights).inverse();
  skew = -0.5 * (q - q.transposed());
  weak_derivative = -1. * (inverse_weights * q.transposed());
  to_faces = line.face_values * line.projection;
  lift = to_faces * inverse_weights;

  const int n = quadrature.n;
  to_subcell_faces = Matrix(n - 1, n);
  for (int i = 0; i + 1 < n; ++i)
    for (int j = 0; j < n; ++j)
      to_subcell_faces(i, j) = (i == 0 ? to_faces(0, j) : to_subcell_faces(i - 1, j)) + q(i, j);

  const QuadratureRule rule = scheme.state_rule();
  derivative = line.derivatives * line.projection;
  const Matrix to_modes = legendre_values(scheme.degree, rule.nodes).inverse() * line.projection;
  const Matrix at_end = legendre_values(scheme.degree, {1.});
  to_top_modes = Matrix(2, n);
  for (int row = 0; row < 2; ++row)
    for (int j = 0, mode = scheme.degree - row; j < n; ++j)
      to_top_modes(row, j) = at_end(0, mode) * to_modes(mode, j);
  state_weights = tensor_weights(rule.weights, dimension);
  quadrature_weights = tensor_weights(line.rule.weights, dimension);
  for (int face = 0; face < quadrature.n_faces(); ++face) {
    const auto [inner, outer] = quadrature.lines(face / 2);
    for (int o = 0; o < outer; ++o)
      for (int i = 0; i < inner; ++i) {
        nearest_nodes.push_back((o * n + face % 2 * (n - 1)) * inner + i);
        for (int c = 0; c < n_variables; ++c)
          nearest_values.push_back(nearest_nodes.back() * n_variables + c);
      }
  }
  face_weights = tensor_weights(line.rule.weights, dimension - 1);
}

} // namespace nsfr
