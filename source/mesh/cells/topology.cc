#include "nsfr/mesh/cells/topology.h"

#include <utility>

#include "nsfr/base/point.h"

namespace nsfr {
namespace {

using FacePosition = std::array<std::uint64_t, 2>;

FacePosition orient(int dimension, std::uint64_t n, int orientation, FacePosition position) {
  if (dimension == 3 && (orientation & 4) != 0)
    std::swap(position[0], position[1]);
  for (int d = 0; d < dimension - 1; ++d)
    if ((orientation >> d & 1) != 0)
      position[d] = n - 1 - position[d];
  return position;
}

Position into_cell(const FacePosition& on_face, std::uint64_t n, int face) {
  Position position{};
  position[face / 2] = face % 2 == 0 ? 0 : n - 1;
  position[face < 2 ? 1 : 0] = on_face[0];
  position[face < 4 ? 2 : 1] = on_face[1];
  return position;
}

} // namespace

std::uint64_t flatten(const Position& position, const Position& extents) {
  return position[0] + extents[0] * (position[1] + extents[1] * position[2]);
}

Position unflatten(std::uint64_t number, const Position& extents) {
  return {number % extents[0], number / extents[0] % extents[1], number / extents[0] / extents[1]};
}

Position cube_extents(int dimension, std::uint64_t n) {
  return {n, dimension > 1 ? n : 1, dimension > 2 ? n : 1};
}

int neighbour_face_node(int dimension, int n, int orientation, int node) {
  const FacePosition ours{static_cast<std::uint64_t>(node % n),
                          static_cast<std::uint64_t>(node / n)};
  const FacePosition theirs = orient(dimension, n, orientation, ours);
  return static_cast<int>(theirs[0] + n * theirs[1]);
}

std::vector<int> nodes_of_face(int dimension, int n, int face) {
  std::vector<int> nodes(power(n, dimension - 1));
  for (std::uint64_t node = 0; node < nodes.size(); ++node)
    nodes[node] = static_cast<int>(
        flatten(into_cell({node % n, node / n}, n, face), cube_extents(dimension, n)));
  return nodes;
}

} // namespace nsfr
