#include "discretization/batch_geometry.h"

#include <cmath>
#include <numeric>

#include "nsfr/discretization/cell_jacobians.h"

namespace nsfr {
namespace {

/// The geometry of one cell, in the order of GeometryLayout.
class GeometryOfCells {
public:
  GeometryOfCells(const Mesh& mesh, const CellOperators& operators, double affine_tolerance)
      : mesh_(mesh),
        operators_(operators),
        affine_tolerance_(affine_tolerance),
        table_(operators.scheme.degree, operators.line.rule.nodes),
        jacobians_(mesh.settings(), operators) {}

  /// Adds the cell's volume to `volume`.
  std::vector<double> compute(int cell, bool in_curved_batch, double& volume) const {
    const CellMap map(mesh_, cell);
    const int dimension = mesh_.dimension();
    const int n_nodes = in_curved_batch ? operators_.quadrature.size() : 1;
    std::array<std::vector<Point>, 3> metrics;
    std::vector<double> at_quadrature;
    std::vector<double> at_state;
    if (map.is_affine(affine_tolerance_)) {
      const Tangents tangents = map.affine_tangents();
      for (int k = 0; k < dimension; ++k)
        metrics[k].assign(n_nodes, metric_of(tangents, k));
      at_quadrature.assign(n_nodes, jacobian_of(tangents));
      at_state.assign(in_curved_batch ? operators_.state.size() : 1, at_quadrature[0]);
    } else {
      metrics = map.metrics(table_);
      NodeJacobians jacobians = jacobians_.of_curved(map);
      at_state = std::move(jacobians.at_state);
      at_quadrature = std::move(jacobians.at_quadrature);
    }
    const double least = *std::min_element(at_state.begin(), at_state.end());
    require_positive(mesh_.cells()[cell].id, map, at_quadrature, least);

    const std::vector<double>& weights = operators_.state_weights;
    volume += in_curved_batch
                  ? std::inner_product(weights.begin(), weights.end(), at_state.begin(), 0.)
                  : power(2, dimension) * least;

    std::vector<double> values;
    for (int k = 0; k < dimension; ++k)
      for (const Point& metric : metrics[k])
        values.insert(values.end(), metric.begin(), metric.begin() + dimension);
    if (operators_.overintegrated())
      at_state.insert(at_state.begin(), at_quadrature.begin(), at_quadrature.end());
    for (const double jacobian : at_state)
      values.push_back(1 / jacobian);
    values.push_back(least);
    return values;
  }

private:
  void require_positive(CellId cell, const CellMap& map, const std::vector<double>& at_quadrature,
                        double least_at_state) const {
    const auto lowest = std::min_element(at_quadrature.begin(), at_quadrature.end());
    if (*lowest > 0 && least_at_state > 0)
      return;
    const Point place = map.points(table_)[lowest - at_quadrature.begin()];
    throw input_error(mesh_.origin(cell),
                      mesh_.describe(cell) + " of " + std::to_string(mesh_.n_cells()) +
                          " cells is inverted near " + describe(place, mesh_.dimension()) +
                          ": at degree " + std::to_string(operators_.scheme.degree) +
                          " its Jacobian is not positive",
                      "Make the cells less distorted there, or refine them");
  }

  const Mesh& mesh_;
  const CellOperators& operators_;
  double affine_tolerance_;
  LobattoTable table_;
  CellJacobians jacobians_;
};

} // namespace

GeometryTotals compute_geometry(const Mesh& mesh, CellBatches& cells, double affine_tolerance) {
  BatchedMesh& batched = cells.batched;
  const int width = batched.width;

  // Sizes come first, so that the largest array of the run is allocated once.
  GeometryTotals totals;
  std::size_t size = 0;
  for (int b = 0; b < batched.n_batches(); ++b) {
    Batch& batch = batched.batches[b];
    for (int l = 0; l < batch.n_cells; ++l)
      if (const CellMap map(mesh, cells.cell_at(b * width + l)); !map.is_affine(affine_tolerance)) {
        batch.curved = true;
        ++totals.skewed_cells;
        totals.curved_cells += map.has_straight_edges() ? 0 : 1;
      }
    batch.geometry = size;
    size += std::size_t{1} * width * GeometryLayout(batched.operators, batch.curved).size;
  }
  batched.geometry.resize(size);

  const GeometryOfCells geometry(mesh, batched.operators, affine_tolerance);
  for (int b = 0; b < batched.n_batches(); ++b) {
    const Batch& batch = batched.batches[b];
    std::vector<double> values;
    for (int l = 0; l < width; ++l) {
      if (l < batch.n_cells)
        values = geometry.compute(cells.cell_at(b * width + l), batch.curved, totals.volume);
      for (std::size_t i = 0; i < values.size(); ++i)
        batched.geometry[batch.geometry + i * width + l] = values[i];
    }
  }
  return totals;
}

void round_geometry(const BatchedMesh& narrow, BatchedMesh& wide, const Origin& origin) {
  const auto half_of = [&](int b, int half) -> const Batch& {
    return narrow.batches[std::min(2 * b + half, narrow.n_batches() - 1)];
  };
  std::size_t size = 0;
  for (int b = 0; b < wide.n_batches(); ++b) {
    Batch& batch = wide.batches[b];
    batch.curved = half_of(b, 0).curved || half_of(b, 1).curved;
    batch.geometry = size;
    size += std::size_t{1} * wide.width * GeometryLayout(wide.operators, batch.curved).size;
  }
  wide.single_geometry.resize(size);

  for (int b = 0; b < wide.n_batches(); ++b)
    for (int l = 0; l < wide.width; ++l) {
      const Batch& from = half_of(b, l / narrow.width);
      const GeometryLayout layout(wide.operators, wide.batches[b].curved);
      const auto value = [&](int i) {
        const int entry = from.curved ? i : layout.affine_entry(i, wide.operators);
        return narrow.geometry[from.geometry + entry * narrow.width + l % narrow.width];
      };
      for (int i = 0; i < layout.size; ++i)
        wide.single_geometry[wide.batches[b].geometry + i * wide.width + l] =
            static_cast<float>(value(i));
      // The kernels square a cell's volume and multiply that with the state.
      if (std::abs(std::log10(value(layout.least_jacobian))) > 17)
        throw input_error(origin, "the cells' volumes lie outside the range of single precision",
                          "Use double precision, or a unit of length nearer to the cells' size");
    }
}

} // namespace nsfr
