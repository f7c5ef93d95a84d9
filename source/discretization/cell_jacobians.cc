#include "nsfr/discretization/cell_jacobians.h"

#include <numeric>

namespace nsfr {

CellJacobians::CellJacobians(const MeshSettings& mesh, const CellOperators& operators)
    : operators_(operators), table_(operators.scheme.degree, operators.line.rule.nodes) {
  if (mesh.dimension < 3 || !mesh.keeps_root_shapes)
    return;
  const int degree = operators.scheme.degree;
  const QuadratureRule rule = quadrature_rule(Quadrature::gauss, (3 * degree + 1) / 2);
  exact_weights_ = tensor_weights(rule.weights, 3);
  exact_table_.emplace(degree, rule.nodes);
}

NodeJacobians CellJacobians::of_affine(const CellMap& map) const {
  const double jacobian = jacobian_of(map.affine_tangents());
  return {std::vector(operators_.state.size(), jacobian),
          std::vector(operators_.quadrature.size(), jacobian)};
}

NodeJacobians CellJacobians::of_curved(const CellMap& map) const {
  const int dimension = operators_.state.dimension;
  std::vector<double> values = map.jacobians(table_);
  if (operators_.overintegrated())
    values = apply_tensor(operators_.line.projection, dimension, 1, values);
  if (exact_table_) {
    const std::vector<double> exact = map.jacobians(*exact_table_);
    const double factor =
        std::inner_product(exact.begin(), exact.end(), exact_weights_.begin(), 0.) /
        std::inner_product(values.begin(), values.end(), operators_.state_weights.begin(), 0.);
    for (double& value : values)
      value *= factor;
  }
  if (!operators_.overintegrated())
    return {values, values};
  return {values, apply_tensor(operators_.line.values, dimension, 1, values)};
}

} // namespace nsfr
