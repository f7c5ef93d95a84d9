#include "nsfr/output/diagnostics/error_norms.h"

#include <cmath>
#include "nsfr/kernels/core/model.h"
#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {

std::vector<VariableError> error_norms(const NodalSpace& space, double time, const StateVector& u) {
  const Problem& problem = space.problem();
  if (problem.fields.exact.empty())
    return {};
  const Mesh& mesh = space.mesh();
  const int dimension = mesh.dimension();
  const std::vector<std::string>& names = problem.equation().conserved;
  const int n = static_cast<int>(names.size());

  // The paper's tables use p + 10 nodes, which only 1D can afford.
  const QuadratureRule rule =
      quadrature_rule(Quadrature::gauss, problem.scheme.line.degree + (dimension == 1 ? 10 : 4));
  const Matrix to_nodes = lagrange_values(problem.scheme.line.state_rule().nodes, rule.nodes);
  const LobattoTable table(problem.scheme.line.degree, rule.nodes);
  const std::vector<double> weights = tensor_weights(rule.weights, dimension);

  std::vector<double> absolute(n), squared(n), largest(n), exact(n);
  std::vector<double> primitive(problem.fields.exact.size());
  for (int cell = 0; cell < static_cast<int>(mesh.cells().size()); ++cell) {
    const auto values = apply_tensor(to_nodes, dimension, n, space.read_cell(u, cell));
    const CellMap map(mesh, cell);
    const auto places = map.points(table);
    const auto jacobians = map.jacobians(table);
    for (std::size_t node = 0; node < places.size(); ++node) {
      problem.fields.exact.evaluate(places[node], time, primitive.data());
      space.problem().model->to_conserved(primitive.data(), exact.data());
      const double volume = weights[node] * std::abs(jacobians[node]);
      for (int c = 0; c < n; ++c) {
        const double error = std::abs(values[node * n + c] - exact[c]);
        absolute[c] += volume * error;
        squared[c] += volume * error * error;
        largest[c] = std::max(largest[c], error);
      }
    }
  }
  mesh.communicator().sum(absolute);
  mesh.communicator().sum(squared);
  mesh.communicator().max(largest);

  std::vector<VariableError> errors(n);
  for (int c = 0; c < n; ++c) // a maximum passes over a NaN, but a sum does not
    errors[c] = {names[c], absolute[c], std::sqrt(squared[c]),
                 std::isnan(absolute[c]) ? absolute[c] : largest[c]};
  return errors;
}

} // namespace nsfr
