#include "nsfr/operators/line_operators.h"

#include "operators/correction.h"

namespace nsfr {
namespace {

QuadratureRule nodal_rule(Basis basis, int degree) {
  return quadrature_rule(basis == Basis::lobatto ? Quadrature::lobatto : Quadrature::gauss,
                         degree + 1);
}

Matrix basis_derivatives(Basis basis, int degree, const std::vector<double>& points) {
  return basis == Basis::legendre ? legendre_derivatives(degree, points)
                                  : lagrange_derivatives(nodal_rule(basis, degree).nodes, points);
}

/// Column j holds the coefficients in `basis` of the orthonormal Legendre polynomial of degree j.
Matrix from_legendre(Basis basis, int degree) {
  return basis == Basis::legendre ? Matrix::identity(degree + 1)
                                  : legendre_values(degree, nodal_rule(basis, degree).nodes);
}

Matrix mass_matrix(Basis basis, int degree, const QuadratureRule& rule) {
  const Matrix values = basis_values(basis, degree, rule.nodes);
  return values.transposed() * Matrix::diagonal(rule.weights) * values;
}

/// Dᵖ maps the top Legendre polynomial to a constant and all others to zero, so that
/// K = c k t tᵀ, with t the row that takes the top coefficient.
Matrix correction_matrix(double c, const std::vector<double>& top_coefficient) {
  const int size = static_cast<int>(top_coefficient.size());
  const double entry = c * correction_scale(size - 1);
  Matrix result(size, size);
  for (int i = 0; i < size; ++i)
    for (int j = 0; j < size; ++j)
      result(i, j) = entry * (top_coefficient[i] * top_coefficient[j]);
  return result;
}

/// In the Legendre basis M is diagonal and the Sherman-Morrison formula changes only the last
/// entry of its inverse. There it subtracts nothing, so no digits are lost however large c is.
Matrix sherman_morrison_inverse(const Matrix& modes, double top_mass, double stiffening) {
  std::vector<double> inverse(modes.columns(), 1.);
  inverse.back() = 1 / (top_mass * (1 + stiffening));
  return modes * Matrix::diagonal(inverse) * modes.transposed();
}

} // namespace

QuadratureRule LineScheme::state_rule() const {
  return nodal_rule(state_basis(), degree);
}

Matrix basis_values(Basis basis, int degree, const std::vector<double>& points) {
  return basis == Basis::legendre ? legendre_values(degree, points)
                                  : lagrange_values(nodal_rule(basis, degree).nodes, points);
}

LineOperators::LineOperators(const LineScheme& scheme, Basis basis)
    : rule(quadrature_rule(scheme.quadrature, scheme.n_quadrature_nodes())),
      values(basis_values(basis, scheme.degree, rule.nodes)),
      derivatives(basis_derivatives(basis, scheme.degree, rule.nodes)),
      face_values(basis_values(basis, scheme.degree, {-1., 1.})) {
  const int degree = scheme.degree;
  const Matrix modes = from_legendre(basis, degree);
  const Matrix coefficients = modes.inverse();
  for (int i = 0; i <= degree; ++i) {
    top_mode.push_back(modes(i, degree));
    top_coefficient.push_back(coefficients(degree, i));
  }

  mass = scheme.lumped ? mass_matrix(basis, degree, nodal_rule(Basis::gauss, degree)) +
                             correction_matrix(hu_correction(degree), top_coefficient)
                       : mass_matrix(basis, degree, rule);
  mass_inverse = mass.inverse();
  const Matrix weighted_values = values.transposed() * Matrix::diagonal(rule.weights);
  stiffness = weighted_values * derivatives;
  projection = mass_inverse * weighted_values;

  const double top_mass = top_mode_mass(scheme);
  correction = correction_matrix(scheme.correction, top_coefficient);
  stiffening = scheme.correction * correction_scale(degree) / top_mass;
  norm_inverse =
      stiffening == 0 ? mass_inverse : sherman_morrison_inverse(modes, top_mass, stiffening);
}

} // namespace nsfr
