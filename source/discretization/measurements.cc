#include "discretization/measurements.h"

#include "nsfr/base/point.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {
namespace {

/// At one face node, whose normal has the length 1 / `scale`.
void add_gas_values(const BoundaryFluxes& fluxes, std::size_t node, double scale,
                    const Model& model, BoundarySample& sample) {
  const EquationInfo& gas = model.info();
  const int energy = gas.first_momentum + gas.dimension;
  std::vector<double> primitive(gas.n_variables());
  model.to_primitive(&fluxes.states[node * primitive.size()], primitive.data());
  double thermal = primitive[energy] / primitive[0]; // RT
  if (gas.viscous) {
    // The condition's own values, (u, -1) / RT, so that a wall shows the temperature it was given.
    const std::size_t n_viscous = fluxes.viscous.size() * primitive.size() / fluxes.states.size();
    const std::size_t at = (node + 1) * n_viscous - (primitive.size() - energy);
    thermal = -1 / fluxes.viscous_variables[at];
    // The viscous flux of energy is the work of the stress, less the heat flux.
    sample.heat_flux = -scale * fluxes.viscous[at];
    for (int d = 0; d < gas.dimension; ++d)
      sample.heat_flux -=
          thermal * fluxes.viscous_variables[at - gas.dimension + d] * sample.viscous_traction[d];
  }
  sample.density = primitive[energy] / thermal;
  sample.temperature = thermal / gas.gas_constant;
}

/// The state's first layer of nodes that is not on the lower face, and the same for the upper one.
std::array<LobattoTable, 2> inner_layers(const LineScheme& scheme) {
  const double place = scheme.state_rule().nodes[scheme.state_basis() == Basis::lobatto ? 1 : 0];
  return {LobattoTable(scheme.degree, {place}), LobattoTable(scheme.degree, {-place})};
}

} // namespace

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
                                            const NodalSpace& space, int boundary) {
  const EquationInfo& equation = space.problem().equation();
  const CellBatches& cells = local.cells();
  const CellOperators& operators = cells.batched.operators;
  const int dimension = equation.dimension;
  const int n_nodes = operators.quadrature.face_size();
  const std::size_t n_viscous =
      fluxes.viscous.size() / std::max<std::size_t>(1, cells.boundary_faces.size() * n_nodes);
  const LobattoTable along(operators.scheme.degree, operators.line.rule.nodes);
  const std::array<LobattoTable, 2> layers = inner_layers(operators.scheme);
  std::vector<BoundarySample> samples;
  for (std::size_t slot = 0; slot < cells.boundary_faces.size(); ++slot) {
    const BoundaryFace& face = cells.boundary_faces[slot];
    if (face.boundary != boundary)
      continue;

    const std::vector<Point> inner =
        CellMap(space.mesh(), face.cell).face_points(along, face.face / 2, layers[face.face % 2]);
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
      sample.mass_flux = scale * fluxes.inviscid[at * operators.n_variables];
      sample.node_distance = dot(sample.place - inner[node], sample.normal);
      if (equation.gas_constant > 0)
        add_gas_values(fluxes, at, scale, *space.problem().model, sample);
      samples.push_back(sample);
    }
  }
  return samples;
}

} // namespace nsfr
