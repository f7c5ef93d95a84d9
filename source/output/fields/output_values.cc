#include "nsfr/output/fields/output_values.h"

#include "nsfr/discretization/cell_potential.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {

OutputValues::OutputValues(const NodalSpace& space)
    : space_(space),
      problem_(space.problem()),
      table_(problem_.scheme.line.degree, problem_.scheme.line.state_rule().nodes),
      identity_(Matrix::identity(problem_.scheme.line.n_nodes())) {
  const std::vector<double> nodes = problem_.scheme.line.state_rule().nodes;
  derivative_ = lagrange_derivatives(nodes, nodes);
}

std::vector<double> OutputValues::of_cell(const StateVector& u, int cell) const {
  const CellMap map(space_.mesh(), cell);
  std::vector<double> state = space_.read_cell(u, cell);
  const int dimension = problem_.mesh.dimension;
  const int n_variables = problem_.equation().n_variables();
  for (std::size_t i = 0; i < state.size(); i += n_variables)
    problem_.model->to_primitive(&state[i], &state[i]);

  std::array<std::vector<double>, 3> derivatives;
  for (int k = 0; k < dimension; ++k) {
    std::vector<const Matrix*> matrices(dimension, &identity_);
    matrices[k] = &derivative_;
    derivatives[k] = apply_tensor(matrices, n_variables, state);
  }

  const std::vector<Tangents> tangents = map.tangents(table_);
  std::vector<double> bed;
  if (problem_.equation().potential == PotentialKind::bed && !problem_.fields.potential.empty())
    bed = CellPotential(problem_, space_.mesh()).at_state(cell);
  std::vector<double> result;
  std::vector<double> gradient;
  for (std::size_t i = 0; i < tangents.size(); ++i) {
    const double inverse_jacobian = 1 / jacobian_of(tangents[i]);
    gradient.assign(n_variables * dimension, 0.);
    for (int k = 0; k < dimension; ++k) {
      const Point metric = metric_of(tangents[i], k);
      for (int c = 0; c < n_variables; ++c)
        for (int d = 0; d < dimension; ++d)
          gradient[c * dimension + d] +=
              inverse_jacobian * metric[d] * derivatives[k][i * n_variables + c];
    }
    const std::vector<double> values =
        problem_.model->output(&state[i * n_variables], gradient.data());
    result.insert(result.end(), values.begin(), values.end());
    if (!bed.empty())
      result.insert(result.end(), {bed[i], bed[i] + state[i * n_variables]});
  }
  return result;
}

} // namespace nsfr
