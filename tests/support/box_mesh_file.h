// Writes a box as a Gmsh file whose cells are turned and shuffled at will.
#pragma once

#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <functional>
#include <numeric>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "nsfr/base/point.h"
#include "nsfr/mesh/cells/topology.h"
#include "nsfr/mesh/readers/gmsh_elements.h"

namespace nsfr {

/// A file in the temporary directory that belongs to this process, and goes with this object.
class TemporaryFile {
public:
  explicit TemporaryFile(const std::string& content, const std::string& extension = ".msh") {
    static int count = 0;
    path_ = std::filesystem::temp_directory_path() /
            ("nsfr_" + std::to_string(getpid()) + "_" + std::to_string(count++) + extension);
    std::ofstream(path_, std::ios::binary) << content;
  }
  ~TemporaryFile() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  std::string path() const { return path_.string(); }

private:
  std::filesystem::path path_;
};

/// The first half of the symmetries of a cell are its rotations (1, 4 and 24 in 1D, 2D and 3D),
/// starting with the identity. The second half mirror it.
constexpr int n_cell_symmetries(int dimension) {
  return dimension == 3 ? 48 : dimension == 2 ? 8 : 2;
}

/// The sides are named x-, x+, y-, ..., so a case that runs on a box runs on this file too, with
/// the same Periodic and Mapping:
///
///     BoxMeshFile box{3, {2, 2, 2}};
///     box.symmetry = [](int cell) { return 5 * cell % 24; };
///     const TemporaryFile file(box.text());    // "Mesh/File=" + file.path()
struct BoxMeshFile {
  int dimension = 2;
  std::array<int, 3> cells{2, 2, 2};
  Point lower{0, 0, 0};
  Point upper{2, 2, 2};
  int order = 1;        ///< up to 5
  unsigned shuffle = 0; ///< a seed for the order of the cells; 0 keeps the box's order
  int digits = 17;
  std::function<int(int)> symmetry = [](int /*cell*/) { return 0; };
  std::function<Point(const Point&)> warp = [](const Point& point) { return point; };

  std::string text() const {
    std::ostringstream out;
    out.precision(digits);
    out << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n" << 2 * dimension << "\n";
    for (int face = 0; face < 2 * dimension; ++face)
      out << dimension - 1 << " " << face + 1 << " \""
          << "xyz"[face / 2] << "-+"[face % 2] << "\"\n";
    out << "$EndPhysicalNames\n";
    write_nodes(out);
    write_elements(out);
    return out.str();
  }

private:
  /// `factor` for each cell, and `extra` more, in each direction.
  Position extents(int factor, int extra) const {
    Position result{1, 1, 1};
    for (int d = 0; d < dimension; ++d)
      result[d] = cells[d] * factor + extra;
    return result;
  }

  std::uint64_t node_number(const Position& cell, const LatticePoint& at) const {
    return 1 + flatten({cell[0] * order + at[0], cell[1] * order + at[1], cell[2] * order + at[2]},
                       extents(order, 1));
  }

  LatticePoint turn(const LatticePoint& at, int index) const {
    const int n_rotations = n_cell_symmetries(dimension) / 2;
    const int n_reversals = 1 << (dimension - 1);
    std::array<int, 3> axes{0, 1, 2};
    for (int i = 0; i < index % n_rotations / n_reversals; ++i)
      std::next_permutation(axes.begin(), axes.begin() + dimension);
    // The last direction is reversed or not, as the handedness requires.
    int reversed = index % n_reversals;
    const int parity = (axes[0] > axes[1]) + (axes[0] > axes[2]) + (axes[1] > axes[2]) +
                       (reversed & 1) + (reversed >> 1) + index / n_rotations;
    reversed += parity % 2 * n_reversals;
    LatticePoint result{};
    for (int d = 0; d < dimension; ++d)
      result[axes[d]] = (reversed >> d & 1) != 0 ? order - at[d] : at[d];
    return result;
  }

  void write_nodes(std::ostream& out) const {
    const Position n = extents(order, 1);
    out << "$Nodes\n" << n[0] * n[1] * n[2] << "\n";
    for (std::uint64_t node = 0; node < n[0] * n[1] * n[2]; ++node) {
      Point point{};
      for (int d = 0; d < dimension; ++d)
        point[d] = lower[d] + (upper[d] - lower[d]) * unflatten(node, n)[d] / (n[d] - 1);
      point = warp(point);
      out << node + 1 << " " << point[0] << " " << point[1] << " " << point[2] << "\n";
    }
    out << "$EndNodes\n";
  }

  std::string side_element(const Position& cell, int face) const {
    std::string line = std::to_string(std::array{15, 1, 3}[dimension - 1]) + " 2 " +
                       std::to_string(face + 1) + " " + std::to_string(face + 1);
    const std::vector<int> corners = nodes_of_face(dimension, 2, face);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const int v = corners[i < 2 ? i : 5 - i];
      const LatticePoint at{(v & 1) * order, (v >> 1 & 1) * order, (v >> 2) * order};
      line += " " + std::to_string(node_number(cell, at));
    }
    return line;
  }

  void write_elements(std::ostream& out) const {
    constexpr std::array<std::array<int, 5>, 3> types{
        {{1, 8, 26, 27, 28}, {3, 10, 36, 37, 38}, {5, 12, 92, 93, 94}}};
    const int type = types[dimension - 1][order - 1];
    const std::vector<LatticePoint> lattice = node_lattice(*find_element_type(type));
    const Position n = extents(1, 0);
    std::vector<int> sequence(n[0] * n[1] * n[2]);
    std::iota(sequence.begin(), sequence.end(), 0);
    if (shuffle != 0)
      std::shuffle(sequence.begin(), sequence.end(), std::mt19937(shuffle));

    std::vector<std::string> lines;
    for (const int cell : sequence) {
      const int index = symmetry(cell);
      lines.push_back(std::to_string(type) + " 2 7 1");
      for (const LatticePoint& at : lattice)
        lines.back() += " " + std::to_string(node_number(unflatten(cell, n), turn(at, index)));
    }
    for (const int cell : sequence)
      for (int face = 0; face < 2 * dimension; ++face)
        if (unflatten(cell, n)[face / 2] == (face % 2 == 0 ? 0 : n[face / 2] - 1))
          lines.push_back(side_element(unflatten(cell, n), face));
    out << "$Elements\n" << lines.size() << "\n";
    for (std::size_t e = 0; e < lines.size(); ++e)
      out << e + 1 << " " << lines[e] << "\n";
    out << "$EndElements\n";
  }
};

} // namespace nsfr
