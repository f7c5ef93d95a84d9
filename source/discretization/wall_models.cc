#include "discretization/wall_models.h"

#include "nsfr/base/text.h"
#include "nsfr/equations/navier_stokes/wall_law.h"

namespace nsfr {
namespace {

/// The solution jumps at faces, so a sample keeps clear of them by this share of a cell. It then
/// lies above its own face, and on the outer side of any face that runs along the wall.
constexpr double clearance = 1e-5;

} // namespace

WallModels::WallModels(const Problem& problem, const Mesh& mesh, const CellBatches& cells,
                       BoundaryData& boundaries)
    : problem_(problem), boundaries_(boundaries), operators_(cells.batched.operators) {
  const ConstView<double> given = boundaries.at(0);
  data_.resize(given.size());
  for (std::size_t slot = 0; slot < cells.boundary_faces.size(); ++slot)
    if (const BoundaryFace& face = cells.boundary_faces[slot];
        problem.boundaries[face.boundary].wall_law)
      add_face(face, slot, CellMap(mesh, face.cell), given);

  const auto find_samples = [&] {
    std::vector<Point> points(nodes_.size());
    for (std::size_t i = 0; i < nodes_.size(); ++i)
      points[i] = nodes_[i].sample;
    samples_.emplace(mesh, cells, points);
  };
  find_samples();
  if (move_outside_samples(mesh.communicator()))
    find_samples();

  const std::size_t n_nodes = operators_.quadrature.face_size();
  for (const WallNode& node : nodes_) {
    const Point way =
        boundaries.place(node.number / n_nodes, static_cast<int>(node.number % n_nodes)) -
        node.sample;
    // A line of nodes may curl so much that it ends level with the wall's tangent.
    distances_.push_back(std::max(dot(way, boundaries.unit_normal(node.number)), norm(way) / 100));
  }
}

void WallModels::add_face(const BoundaryFace& face, std::size_t slot, const CellMap& map,
                          ConstView<double> given) {
  const int degree = operators_.scheme.degree;
  std::vector<double> inset = operators_.line.rule.nodes;
  for (double& node : inset)
    node *= 1 - clearance;
  const LobattoTable along(degree, inset);
  const auto layer_at = [&](double depth) {
    const double xi = face.face % 2 == 0 ? depth - 1 : 1 - depth;
    return map.face_points(along, face.face / 2, LobattoTable(degree, {xi}));
  };
  const std::vector<Point> feet = layer_at(0);
  const std::vector<Point> within = layer_at(2 - clearance), beyond = layer_at(2 + clearance);
  for (std::size_t i = 0; i < feet.size(); ++i) {
    const std::size_t number = slot * feet.size() + i;
    const double distance = (1 + clearance) * given[number * operators_.n_variables];
    const Point sample =
        distance > 0 ? feet[i] - distance * boundaries_.unit_normal(number) : beyond[i];
    nodes_.push_back({face.boundary, number, sample, within[i]});
  }
}

/// Near its ends, a wall's normal may leave the mesh through a side.
bool WallModels::move_outside_samples(const Communicator& communicator) {
  std::vector<double> counts(2 * problem_.boundaries.size()); // of all samples, and those outside
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    ++counts[2 * nodes_[i].boundary];
    if (samples_->is_in_mesh(i))
      continue;
    ++counts[2 * nodes_[i].boundary + 1];
    nodes_[i].sample = nodes_[i].far_side;
  }
  communicator.sum(counts);
  bool has_moved = false;
  for (std::size_t b = 0; b < problem_.boundaries.size(); ++b) {
    has_moved = has_moved || counts[2 * b + 1] > 0;
    for (const BoundaryCondition::Data& part : problem_.boundaries[b].data)
      if (part.offset == 0 && 2 * counts[2 * b + 1] > counts[2 * b])
        throw input_error(part.formulas.origin(),
                          "most points at this distance from " +
                              cite(problem_.mesh.boundaries()[b].name) + " are outside the mesh",
                          "Give about a tenth of the boundary layer's thickness, or leave it out");
  }
  return has_moved;
}

ConstView<double> WallModels::data_for(ConstView<double> given, const StateVector& u) {
  const ConstView<double> states = samples_->take(u);
  std::copy(given.begin(), given.end(), data_.begin());
  const std::size_t n_variables = operators_.n_variables;
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const WallNode& node = nodes_[i];
    problem_.boundaries[node.boundary].wall_law->set_fluxes(
        {&states[i * n_variables], distances_[i], boundaries_.unit_normal(node.number)},
        &data_[node.number * n_variables]);
  }
  return data_;
}

} // namespace nsfr
