// The cells of a mesh file, as tensor-product polynomials through equally spaced nodes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "nsfr/base/error.h"
#include "nsfr/base/point.h"

namespace nsfr {

/// Beyond it, equally spaced nodes magnify rounding too much.
constexpr int max_cell_order = 16;

/// A direction along which to sort places. It is just under unit length, and normal to no plane
/// that a boundary is likely to lie in.
constexpr Point oblique{0.7548776, 0.5698402, 0.3247179};

/// A face's corner nodes in ascending order, after as many -1 as it takes to make four.
using FaceKey = std::array<int, 4>;

FaceKey make_face_key(const int* corners, int n_corners);

struct CurvedCells {
  struct Source {
    std::uint64_t element = 0;
    int line = 0;
  };

  std::string file;
  int dimension = 0;
  int order = 1;
  std::vector<Point> nodes;
  std::vector<int> cell_nodes; ///< (order + 1)^dimension for each cell, x fastest
  std::vector<Source> sources;
  /// For the node at the centre of a face that was split: the corners of that face.
  std::map<int, FaceKey> split_faces;
  /// For the corners that splitting gave to curved cells: their places if the elements were
  /// straight. Kept only if the true places of some thin cell's corners enclose no volume.
  std::map<int, Point> straight_places;

  int size() const { return static_cast<int>(sources.size()); }
  int nodes_per_cell() const { return power(order + 1, dimension); }
  int node(int cell, int local) const {
    return cell_nodes[static_cast<std::size_t>(cell) * nodes_per_cell() + local];
  }
  /// The node at corner `vertex`, counted with x fastest.
  int corner(int cell, int vertex) const { return node(cell, local_corner(vertex)); }
  int local_corner(int vertex) const;
  /// Where deal.II is first told that a corner node lies.
  const Point& stand_in(int node) const;
  std::vector<Point> places(int cell) const;
  Point centre(int cell) const;
  double shortest_edge(int cell) const;

  Origin origin(int cell) const { return {file, sources[cell].line, ""}; }
  std::string name(int cell) const { return "element " + std::to_string(sources[cell].element); }
  std::string name_and_place(int cell) const;

  /// Renumbers a cell's nodes so that a direction runs backwards, or the first two change places.
  void reverse(int cell, int direction);
  void transpose(int cell);
};

/// Coordinates in [0, 1] along each direction. In extended precision, so that two cells give the
/// same doubles on the face between them, whatever their orientations.
using TensorPoints = std::array<std::vector<long double>, 3>;

/// Evaluates the polynomial through `places` on the tensor product of `at`, x fastest.
std::vector<Point> interpolate(int dimension, int order, const std::vector<Point>& places,
                               const TensorPoints& at);

/// Mirrors the cells that are left-handed. Throws an InputFault for one that is tangled or flat.
void make_right_handed(CurvedCells& cells);

} // namespace nsfr
