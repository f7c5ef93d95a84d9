// How cells, faces and their nodes are numbered.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace nsfr {

/// Counts from 0 without gaps, and is the same on any number of ranks. In a box it runs over the
/// cells with x fastest. In a file it runs over the file's cells in their order, and within each
/// over the cells that refinement makes of it, the first local direction fastest.
using CellId = std::uint64_t;

/// Whole-number coordinates in a block of cells or nodes; zero beyond the dimension.
using Position = std::array<std::uint64_t, 3>;

/// The number of `position` in a block of the given extents, x fastest; and the inverse.
std::uint64_t flatten(const Position& position, const Position& extents);
Position unflatten(std::uint64_t number, const Position& extents);
/// The extents of a block with n entries in each of `dimension` directions.
Position cube_extents(int dimension, std::uint64_t n);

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
