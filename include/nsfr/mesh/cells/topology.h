// How cells, faces and their nodes are numbered.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace nsfr {

/// Counts from 0 without gaps, and is the same on any number of ranks. In a box it runs over the
/// cells with x fastest. In a file it runs over the file's cells in their order, and within each
/// over the cells that refinement makes of it, the first local direction fastest. Adaptivity
/// adds further numbers, with gaps; see CellTree.
using CellId = std::uint64_t;

/// Whole-number coordinates in a block of cells or nodes; zero beyond the dimension.
using Position = std::array<std::uint64_t, 3>;

/// The number of `position` in a block of the given extents, x fastest; and the inverse.
std::uint64_t flatten(const Position& position, const Position& extents);
Position unflatten(std::uint64_t number, const Position& extents);
/// The extents of a block with n entries in each of `dimension` directions.
Position cube_extents(int dimension, std::uint64_t n);

/// One of the 2^level parts in each direction that halving makes of a cell.
struct Subcell {
  int level = 0;
  Position position{};

  /// How far along the whole cell, from 0 to 1, the part's coordinate `node` in [-1, 1] lies.
  long double fraction(int direction, double node) const {
    return (position[direction] + (1.L + node) / 2) / (std::uint64_t{1} << level);
  }
};

/// The cell's number for a corner of one of its faces, both counted with x fastest; and the
/// inverse.
constexpr int corner_of_face(int face, int corner) {
  const int below = (1 << face / 2) - 1;
  return (corner & below) | face % 2 << face / 2 | (corner & ~below) << 1;
}
constexpr int place_on_face(int face, int cell_corner) {
  const int below = (1 << face / 2) - 1;
  return (cell_corner & below) | (cell_corner >> 1 & ~below);
}

struct GroupName {
  std::string name;
  int tag = -1;
};

/// Faces that are in the same physical groups. A group that another covers in part gives several
/// of these, with the same name and tag.
struct Boundary {
  std::string name; ///< its name, else its tag as text, else "untagged"
  int tag = -1;     ///< a Gmsh physical tag, or -1
  std::uint64_t n_faces = 0;
  std::vector<GroupName> also_in = {}; ///< the larger groups that hold these faces too
};

/// To go from a face's coordinates to its neighbour's: exchange the two if bit 2 of the
/// orientation is set, then reverse the first if bit 0 is, and the second if bit 1 is.
constexpr int n_orientations = 8;

/// A face's nodes are counted along the cell's other directions, the lower direction first.
/// Gives the neighbour's number for our face node `node`, with n nodes per direction.
int neighbour_face_node(int dimension, int n, int orientation, int node);

/// The cell's numbers for the nodes of a face, with n nodes per direction.
std::vector<int> nodes_of_face(int dimension, int n, int face);

} // namespace nsfr
