// A cell as the scheme sees it: the polynomial of degree p through its Lobatto nodes.
//
// Cells that share a face share its nodes, so this mesh is watertight whatever the order of the
// true geometry.
#pragma once

#include <vector>

#include "nsfr/mesh/forest/mesh.h"
#include "nsfr/operators/line_operators.h"

namespace nsfr {

/// ∂x/∂ξ_k at one point. Directions beyond the dimension are unit vectors.
using Tangents = std::array<Point, 3>;

/// Evaluates polynomials of degree p, given at the Lobatto nodes, at other nodes.
struct LobattoTable {
  LobattoTable(int degree, const std::vector<double>& nodes);

  Matrix values;
  Matrix derivatives;
};

class CellMap {
public:
  /// Of one of this rank's cells, from the support points of the mesh's Mapping.
  CellMap(const Mesh& mesh, int cell)
      : CellMap(mesh.dimension(), mesh.element().degree, mesh.shape(cell)) {}
  CellMap(int dimension, int degree, std::vector<Point> shape);

  /// The same cell, moved to the origin.
  CellMap centred() const { return {dimension_, degree_, offsets_}; }
  /// The places of the Lobatto nodes of a part of the cell.
  std::vector<Point> shape_of(const Subcell& part) const;

  /// To rounding, or to `tolerance` times the cell's longest edge if that is more.
  bool is_affine(double tolerance) const;
  /// To the digits that a mesh file has. The nodes need not be evenly spread along an edge.
  bool has_straight_edges() const;
  /// The place of ξ = 0.
  Point middle() const;

  // The rest gives values at the tensor product of a table's nodes.

  std::vector<Point> points(const LobattoTable& table) const;
  /// With the single node of `across` in `direction`.
  std::vector<Point> face_points(const LobattoTable& table, int direction,
                                 const LobattoTable& across) const;
  std::vector<double> jacobians(const LobattoTable& table) const;
  std::vector<Tangents> tangents(const LobattoTable& table) const;
  std::vector<Tangents> face_tangents(const LobattoTable& table, int direction,
                                      const LobattoTable& across) const;
  /// J aᵏ as [k][node]. They are polynomials of degree p that satisfy the metric identities, and
  /// along a face's normal they depend only on that face.
  std::array<std::vector<Point>, 3> metrics(const LobattoTable& table) const;

  /// Of the affine map through the corner ξ = (-1, -1, -1) and those next to it.
  Tangents affine_tangents() const;

private:
  std::vector<Point> points(const std::vector<const Matrix*>& matrices) const;

  std::vector<Tangents> tangents(const std::vector<const LobattoTable*>& tables) const;

  int dimension_;
  int degree_;
  Point centre_{};
  double magnitude_ = 0; ///< of the coordinates, which sets their rounding error
  /// The nodes relative to the centre, so that a cell far from the origin keeps its digits.
  std::vector<Point> offsets_;
};

/// J aᵏ, with k = `direction`.
Point metric_of(const Tangents& tangents, int direction);
double jacobian_of(const Tangents& tangents);

} // namespace nsfr
