// One rank's share of the mesh: its cells, their neighbours and their shape.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "nsfr/base/communicator.h"
#include "nsfr/base/point.h"
#include "nsfr/mesh/build/mesh_settings.h"
#include "nsfr/mesh/cells/topology.h"

namespace nsfr {

/// What lies behind a face. Face 2k is at ξ_k = -1 and face 2k + 1 at ξ_k = +1.
struct Neighbour {
  int boundary = -1; ///< an index into Mesh::boundaries(), or -1 if there is a cell
  int rank = 0;
  CellId cell = 0;
  std::uint8_t face = 0;
  std::uint8_t orientation = 0; ///< see neighbour_face_node(); 0 if the nodes run alike
};

struct Cell {
  CellId id = 0;
  std::array<Neighbour, 6> neighbours;
};

class Mesh {
public:
  virtual ~Mesh() = default;

  virtual int dimension() const = 0;
  virtual const Communicator& communicator() const = 0;
  virtual std::uint64_t n_cells() const = 0;
  /// This rank's cells, along a space-filling curve. There may be none.
  virtual const std::vector<Cell>& cells() const = 0;
  /// Those that are not periodic, of the whole mesh.
  virtual const std::vector<Boundary>& boundaries() const = 0;

  /// The places of the tensor product of `nodes` in [-1, 1], x fastest, on the exact geometry.
  /// Works for any rank's cell.
  virtual std::vector<Point> points(CellId cell, const std::vector<double>& nodes) const = 0;
  /// For messages: the origin of the cell's shape, and "element 17" or "cell (3, 0)".
  virtual Origin origin(CellId cell) const = 0;
  virtual std::string describe(CellId cell) const = 0;
};

/// Collective. Every rank throws the same input error.
std::unique_ptr<Mesh> make_mesh(const MeshSettings& settings, const Communicator& communicator);

} // namespace nsfr
