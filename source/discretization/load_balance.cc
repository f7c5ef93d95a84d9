#include "nsfr/discretization/load_balance.h"

#include <algorithm>

#include "nsfr/discretization/local_steps.h"

namespace nsfr {
namespace {

// Relative to a plain cell.
constexpr double hanging_face_cost = 0.8;
constexpr double shock_cost = 1.5; ///< of the finest cells, among which the shocks lie

} // namespace

double fineness(const Mesh& mesh, int cell) {
  const std::vector<Point> shape = mesh.shape(cell);
  const int degree = mesh.element().degree;
  double sum = 0;
  for (int d = 0; d < mesh.dimension(); ++d) {
    const std::size_t step = std::size_t{1} * degree * power(degree + 1, d);
    sum += 2 / (norm(shape[step] - shape[0]) + norm(shape[shape.size() - 1 - step] - shape.back()));
  }
  return std::log2(sum);
}

void balance_load(const SchemeSettings& scheme, Mesh& mesh) {
  const Communicator& communicator = mesh.communicator();
  if (communicator.size() == 1)
    return;
  const int n_cells = static_cast<int>(mesh.cells().size());
  std::vector<double> finenesses(n_cells);
  std::vector<double> finest{0, -HUGE_VAL}; // the level, and the fineness
  for (int cell = 0; cell < n_cells; ++cell) {
    finenesses[cell] = scheme.local_steps ? fineness(mesh, cell) : 0;
    finest = {std::max<double>(finest[0], mesh.cells()[cell].level),
              std::max(finest[1], finenesses[cell])};
  }
  communicator.max(finest);

  std::vector<unsigned> costs;
  for (int cell = 0; cell < n_cells; ++cell) {
    const Cell& ours = mesh.cells()[cell];
    double cost = scheme.shock_capturing && ours.level == finest[0] ? shock_cost : 1;
    for (const Neighbour& neighbour : ours.neighbours)
      cost += neighbour.is_finer() ? hanging_face_cost : 0;
    const int last_class = last_step_class(scheme.shock_capturing);
    const int n_steps = 1 << (last_class - step_class(finest[1] - finenesses[cell], last_class));
    costs.push_back(static_cast<unsigned>(std::lround(10 * cost * n_steps)));
  }
  mesh.repartition(costs);
}

} // namespace nsfr
