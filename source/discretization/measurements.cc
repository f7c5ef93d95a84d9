#include "discretization/measurements.h"

#include "nsfr/base/point.h"

namespace nsfr {

std::vector<NamedValue> history_values(const RankTotals& totals, const EquationInfo& equation,
                                       const Communicator& communicator) {
  std::vector<Diagnostic> columns;
  std::vector<double> sums = totals.conserved;
  for (const std::string& variable : equation.conserved)
    columns.push_back({"integral_" + variable});
  if (equation.quadratic_entropy) {
    columns.insert(columns.end(), {{"energy"}, {"energy_rate"}});
    sums.insert(sums.end(), {totals.entropy, totals.entropy_balance});
  } else {
    columns.insert(columns.end(), {{"entropy"}, {"entropy_rate"}, {"entropy_balance"}});
    sums.insert(sums.end(), {totals.entropy, totals.entropy_rate, totals.entropy_balance});
  }
  columns.insert(columns.end(), equation.diagnostics.begin(), equation.diagnostics.end());
  for (const std::string& name : equation.viscous_diagnostics)
    columns.push_back({name});
  sums.insert(sums.end(), totals.diagnostics.begin(), totals.diagnostics.end());

  const std::vector<double> own = sums;
  communicator.sum(sums);
  std::vector<NamedValue> result;
  for (std::size_t i = 0; i < columns.size(); ++i)
    result.push_back({columns[i].name, columns[i].reduction == Reduction::minimum
                                           ? communicator.min(own[i])
                                           : sums[i]});
  return result;
}

std::vector<BoundarySample> sample_boundary(SpatialOperator& local, const BoundaryFluxes& fluxes,
                                            const EquationInfo& equation, int boundary) {
  const CellBatches& cells = local.cells();
  const CellOperators& operators = cells.batched.operators;
  const int dimension = equation.dimension;
  const int n_nodes = operators.quadrature.face_size();
  const std::size_t n_viscous =
      fluxes.viscous.size() / std::max<std::size_t>(1, cells.boundary_faces.size() * n_nodes);
  std::vector<BoundarySample> samples;
  for (std::size_t slot = 0; slot < cells.boundary_faces.size(); ++slot) {
    const BoundaryFace& face = cells.boundary_faces[slot];
    if (face.boundary != boundary)
      continue;

    for (int node = 0; node < n_nodes; ++node) {
      const std::size_t at = slot * n_nodes + node;
      Point normal{};
      std::copy_n(&fluxes.normals[at * dimension], dimension, normal.begin());
      const double scale = 1 / norm(normal);
      BoundarySample sample{local.boundary_data().place(slot, node), scale * normal,
                            operators.face_weights[node] * norm(normal)};
      for (int d = 0; d < dimension; ++d) {
        const int from_end = operators.n_variables - equation.first_momentum - d;
        sample.inviscid_traction[d] =
            scale * fluxes.inviscid[(at + 1) * operators.n_variables - from_end];
        if (n_viscous > 0)
          sample.viscous_traction[d] = -scale * fluxes.viscous[(at + 1) * n_viscous - from_end];
      }
      samples.push_back(sample);
    }
  }
  return samples;
}

} // namespace nsfr
