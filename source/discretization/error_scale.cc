#include "discretization/error_scale.h"

#include "nsfr/equations/natural_sizes.h"

namespace nsfr {
namespace {

/// Over all nodes: the mean of each variable, then the mean of its square. A cell counts as zero
/// if it has a positive factor in `blending`.
std::vector<double> moments(const StateVector& vector, const CellBatches& cells,
                            const Communicator& communicator,
                            const std::vector<double>& blending = {}) {
  const BatchedMesh& batched = cells.batched;
  const int n_variables = batched.operators.n_variables;
  const int n_nodes = batched.operators.state.size();
  std::vector<double> sums(2 * n_variables + 1);
  const double* values = vector.data();
  for (int batch = 0; batch < batched.n_batches(); ++batch)
    for (int i = 0; i < n_nodes; ++i)
      for (int c = 0; c < n_variables; ++c, values += batched.width)
        for (int l = 0; l < batched.batches[batch].n_cells; ++l)
          if (blending.empty() || blending[batch * batched.width + l] == 0) {
            sums[c] += values[l];
            sums[n_variables + c] += square(values[l]);
          }
  sums.back() = static_cast<double>(cells.n_cells()) * n_nodes;
  communicator.sum(sums);
  const double count = sums.back();
  sums.pop_back();
  for (double& sum : sums)
    sum /= count;
  return sums;
}

} // namespace

std::vector<double> variable_sizes(const StateVector& u, const CellBatches& cells,
                                   const Model& model, const Communicator& communicator) {
  const std::vector<double> means = moments(u, cells, communicator);
  std::vector<double> sizes(means.size() / 2);
  for (std::size_t c = 0; c < sizes.size(); ++c)
    sizes[c] = std::sqrt(means[sizes.size() + c]);

  // Momentum may be zero throughout, so it is measured against mass times the wave speed.
  const EquationInfo& equation = model.info();
  if (equation.user_functions) {
    level_sizes(*equation.user_functions, Variables::conserved,
                {means.data(), means.data() + sizes.size()}, sizes);
  } else if (equation.first_momentum >= 0) {
    double* momentum = &sizes[equation.first_momentum];
    double size = 0;
    for (int d = 0; d < equation.dimension; ++d) {
      Point unit{};
      unit[d] = 1;
      size = std::max({size, momentum[d], sizes[0] * model.wave_speed(means.data(), unit)});
    }
    std::fill_n(momentum, equation.dimension, size);
  }
  return sizes;
}

double relative_size(const StateVector& error, const StateVector& u,
                     const std::vector<double>& blending, const CellBatches& cells,
                     const Model& model, const Communicator& communicator) {
  const std::vector<double> sizes = variable_sizes(u, cells, model, communicator);
  const std::vector<double> means = moments(error, cells, communicator, blending);
  double total = 0;
  for (std::size_t c = 0; c < sizes.size(); ++c)
    if (const double mean_square = means[sizes.size() + c]; mean_square != 0)
      total += mean_square / square(sizes[c]);
  return std::sqrt(total / sizes.size());
}

} // namespace nsfr
