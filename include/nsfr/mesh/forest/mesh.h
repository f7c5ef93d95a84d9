// One rank's share of the mesh: its cells, their neighbours, their shape and their unknowns.
//
// deal.II owns all of these. This is the view of them that needs no dimension as a template
// argument.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "nsfr/base/communicator.h"
#include "nsfr/base/point.h"
#include "nsfr/mesh/build/mesh_settings.h"
#include "nsfr/mesh/cells/topology.h"
#include "nsfr/operators/polynomials.h"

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

/// The polynomials on each cell. Its shape is one of the same degree.
struct Element {
  int degree = 1;
  Quadrature nodes = Quadrature::lobatto;
  int n_components = 1;
};

/// An `int cell` is an index into cells().
class Mesh {
public:
  virtual ~Mesh() = default;

  virtual int dimension() const = 0;
  virtual const Communicator& communicator() const = 0;
  virtual const MeshSettings& settings() const = 0;
  virtual const Element& element() const = 0;
  virtual std::uint64_t n_cells() const = 0;
  /// This rank's cells, along a space-filling curve. There may be none.
  virtual const std::vector<Cell>& cells() const = 0;
  /// Those that are not periodic, of the whole mesh. A face's boundary id in deal.II is an index
  /// here.
  virtual const std::vector<Boundary>& boundaries() const = 0;

  /// The places of the cell's Lobatto nodes, x fastest: the support points of the Mapping.
  virtual std::vector<Point> shape(int cell) const = 0;
  /// The DoFHandler's numbers for the cell's unknowns, as [node][component].
  virtual std::vector<std::uint64_t> unknowns(int cell) const = 0;

  /// For messages: the origin of the cell's shape, and "element 17" or "cell (3, 0)".
  virtual Origin origin(CellId cell) const = 0;
  virtual std::string describe(CellId cell) const = 0;

  /// Collective. Numbers the unknowns and reads cells() again, from the triangulation as it is now.
  virtual void refresh() = 0;
};

/// Collective. Every rank throws the same input error.
std::unique_ptr<Mesh> make_mesh(const MeshSettings& settings, const Element& element,
                                const Communicator& communicator);

} // namespace nsfr
