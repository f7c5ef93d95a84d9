#include "discretization/cell_batches.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace nsfr {
namespace {

bool is_remote(const Mesh& mesh, const Neighbour& neighbour) {
  return neighbour.boundary < 0 && neighbour.rank != mesh.communicator().rank();
}

} // namespace

CellBatches::CellBatches(const Mesh& mesh, const CellOperators& operators, int width,
                         const std::vector<BoundaryCondition>& conditions)
    : batched(operators, width) {
  order_cells(mesh);
  for (int first = 0; first < n_cells(); first += width)
    batched.batches.push_back({std::min(width, n_cells() - first)});
  batched.sources.resize(batched.face_number(batched.n_batches(), 0));
  link_local_faces(mesh, conditions);
  link_remote_faces(mesh);
  for (int position = n_cells(); position < n_positions(); ++position)
    for (int face = 0; face < operators.state.n_faces(); ++face)
      batched.sources[face_at(position, face)] = batched.sources[face_at(n_cells() - 1, face)];

  const NodeGrid& grid = operators.quadrature;
  batched.face_node_orders.resize(1 << (grid.dimension == 3 ? 3 : grid.dimension - 1));
  for (std::size_t orientation = 0; orientation < batched.face_node_orders.size(); ++orientation)
    for (int node = 0; node < grid.face_size(); ++node)
      batched.face_node_orders[orientation].push_back(
          neighbour_face_node(grid.dimension, grid.n, static_cast<int>(orientation), node));
}

void CellBatches::order_cells(const Mesh& mesh) {
  cells_.resize(mesh.cells().size());
  std::iota(cells_.begin(), cells_.end(), 0);
  const auto outer = std::stable_partition(cells_.begin(), cells_.end(), [&](int cell) {
    const auto first = mesh.cells()[cell].neighbours.begin();
    return std::none_of(first, first + 2 * mesh.dimension(),
                        [&](const Neighbour& neighbour) { return is_remote(mesh, neighbour); });
  });
  n_inner_batches = static_cast<int>(outer - cells_.begin()) / batched.width;
  positions_.resize(cells_.size());
  for (std::size_t position = 0; position < cells_.size(); ++position)
    positions_[cells_[position]] = static_cast<int>(position);
}

void CellBatches::link_local_faces(const Mesh& mesh,
                                   const std::vector<BoundaryCondition>& conditions) {
  std::unordered_map<CellId, int> position_by_id(n_cells());
  for (int cell = 0; cell < n_cells(); ++cell)
    position_by_id[mesh.cells()[cell].id] = positions_[cell];

  for (int position = 0; position < n_cells(); ++position)
    for (int face = 0; face < 2 * mesh.dimension(); ++face) {
      const Neighbour& neighbour = mesh.cells()[cells_[position]].neighbours[face];
      FaceSource& source = batched.sources[face_at(position, face)];
      source.orientation = neighbour.orientation;
      if (neighbour.boundary >= 0) {
        source.index = boundary_faces.size();
        source.boundary = conditions[neighbour.boundary].type;
        boundary_faces.push_back({cells_[position], face, neighbour.boundary});
        batched.batches[position / batched.width].at_boundary = true;
      } else if (!is_remote(mesh, neighbour)) {
        source.index = face_at(position_by_id.at(neighbour.cell), neighbour.face);
      }
    }
}

void CellBatches::link_remote_faces(const Mesh& mesh) {
  // Both ranks order a message by the sender's cell and face, so no indices need to travel.
  using NumbersByFace = std::map<std::pair<CellId, int>, std::size_t>;
  std::map<int, NumbersByFace> sent;
  std::map<int, NumbersByFace> received;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell)
    for (int face = 0; face < 2 * mesh.dimension(); ++face) {
      const Neighbour& neighbour = mesh.cells()[cell].neighbours[face];
      if (!is_remote(mesh, neighbour))
        continue;
      const std::size_t number = face_at(positions_[cell], face);
      sent[neighbour.rank][{mesh.cells()[cell].id, face}] = number;
      received[neighbour.rank][{neighbour.cell, neighbour.face}] = number;
    }
  for (const auto& [rank, faces] : sent) {
    HaloLink& link = halo[rank];
    for (const auto& entry : faces)
      link.sent.push_back(entry.second);
    link.first_received = batched.sources.size() + batched.n_remote_faces;
    for (const auto& entry : received[rank])
      batched.sources[entry.second].index = batched.sources.size() + batched.n_remote_faces++;
  }
}

std::vector<double> CellBatches::read(const double* vector, int position) const {
  vector += batched.state_offset(position / batched.width) + position % batched.width;
  std::vector<double> values(batched.operators.state_size());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = vector[i * batched.width];
  return values;
}

void CellBatches::write(const std::vector<double>& values, int position, double* vector) const {
  vector += batched.state_offset(position / batched.width) + position % batched.width;
  for (std::size_t i = 0; i < values.size(); ++i)
    vector[i * batched.width] = values[i];
}

} // namespace nsfr
