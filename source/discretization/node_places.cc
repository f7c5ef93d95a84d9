#include "discretization/node_places.h"

#include "discretization/formula_values.h"
#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {

std::vector<Point> node_places(const Formulas& formulas, const std::vector<double>& nodes,
                               const Mesh& mesh, const CellBatches& cells) {
  const LobattoTable table(cells.batched.operators.scheme.degree, nodes);
  const std::size_t n_nodes = power(static_cast<int>(nodes.size()), mesh.dimension());
  const int width = cells.batched.width;
  std::vector<Point> places(cells.n_positions() * n_nodes);
  for (int position = 0; position < cells.n_positions(); ++position) {
    const CellMap map(mesh, cells.cell_at(position));
    const std::vector<Point> points = on_own_side(formulas, map.points(table), map.middle(), false);
    for (std::size_t node = 0; node < n_nodes; ++node)
      places[(position / width * n_nodes + node) * width + position % width] = points[node];
  }
  return places;
}

std::vector<Point> state_places(const Formulas& formulas, const Mesh& mesh,
                                const CellBatches& cells) {
  std::vector<Point> places =
      node_places(formulas, cells.batched.operators.scheme.state_rule().nodes, mesh, cells);
  while (places.size() % width_of<Simd> != 0)
    places.push_back(places.back());
  return places;
}

} // namespace nsfr
