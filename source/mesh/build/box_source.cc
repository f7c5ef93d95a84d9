#include "mesh/build/box_source.h"

#include <algorithm>
#include <sstream>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

std::string face_name(int face) {
  return {"xyz"[face / 2], "-+"[face % 2]};
}

std::uint64_t product(const Position& extents) {
  return extents[0] * extents[1] * extents[2];
}

class BoxSource : public MeshSource {
public:
  BoxSource(Box box, const std::array<bool, 3>& periodic)
      : box_(std::move(box)), periodic_(periodic) {}

  std::uint64_t n_cells() const override { return product(box_.cells); }

  std::vector<Boundary> boundaries() const override {
    std::vector<Boundary> result;
    for (int face = 0; face < 2 * box_.dimension; ++face)
      if (!periodic_[face / 2])
        result.push_back({face_name(face), -1, n_cells() / box_.cells[face / 2]});
    return result;
  }

  std::vector<std::string> periodic_pairs() const override {
    std::vector<std::string> pairs;
    for (int d = 0; d < box_.dimension; ++d)
      if (periodic_[d])
        pairs.emplace_back(1, "xyz"[d]);
    return pairs;
  }

  std::string summary() const override {
    return "a box of " + counts() + (n_cells() == 1 ? " cell from " : " cells from ") +
           nsfr::describe(box_.lower, box_.dimension) + " to " +
           nsfr::describe(box_.upper, box_.dimension);
  }

  std::string geometry() const override {
    std::ostringstream extent;
    extent.precision(13);
    for (int d = 0; d < box_.dimension; ++d)
      extent << (d == 0 ? "[" : " x [") << box_.lower[d] + 0. << ", " << box_.upper[d] + 0. << "]";
    return "a box of " + counts() + " cells on " + extent.str();
  }

  double bytes() const override { return 0; }

  // Common factors of two become levels, so that few cells are replicated. But p4est never parts
  // the children of one cell, so a small box stays whole, and is shared out evenly. One rank
  // takes all the levels that it can, for their order keeps neighbours close.
  int levels(int n_ranks) const override {
    const std::uint64_t few_cells =
        n_ranks == 1 ? 1 : std::max<std::uint64_t>(512, 16 * std::uint64_t(n_ranks));
    const auto can_halve = [&](const Position& cells) {
      return product(cells) > few_cells &&
             std::all_of(cells.begin(), cells.begin() + box_.dimension,
                         [](std::uint64_t n) { return n % 2 == 0; });
    };
    int result = 0;
    while (can_halve(coarse_cells(result)))
      ++result;
    return result;
  }

  CoarseMesh coarse_mesh(int levels) const override {
    const Position cells = coarse_cells(levels);
    Position vertices = cells;
    for (int d = 0; d < box_.dimension; ++d)
      ++vertices[d];

    CoarseMesh mesh{box_.dimension, levels, {}, {}, {}};
    mesh.vertices.resize(product(vertices));
    for (std::uint64_t v = 0; v < mesh.vertices.size(); ++v) {
      const Position position = unflatten(v, vertices);
      std::copy(position.begin(), position.end(), mesh.vertices[v].begin());
    }
    mesh.cell_vertices.resize(product(cells));
    mesh.links.resize(product(cells));
    for (std::uint64_t cell = 0; cell < mesh.links.size(); ++cell) {
      const Position at = unflatten(cell, cells);
      for (unsigned v = 0; v < 1U << box_.dimension; ++v)
        mesh.cell_vertices[cell][v] = static_cast<int>(
            flatten({at[0] + (v & 1), at[1] + (v >> 1 & 1), at[2] + (v >> 2)}, vertices));
      for (int face = 0; face < 2 * box_.dimension; ++face)
        mesh.links[cell][face] = link(at, face, cells);
    }
    return mesh;
  }

  CellId id(const FineCell& cell, int levels) const override {
    Position position = unflatten(cell.coarse, coarse_cells(levels));
    for (int d = 0; d < box_.dimension; ++d)
      position[d] = (position[d] << levels) + cell.position[d];
    return flatten(position, box_.cells);
  }

  int order() const override { return 1; }
  std::vector<Point> points(CellId cell, const Subcell& part,
                            const std::vector<double>& nodes) const override {
    const Position position = unflatten(cell, box_.cells);
    const int n = static_cast<int>(nodes.size());
    std::vector<Point> result(power(n, box_.dimension));
    for (int d = 0; d < box_.dimension; ++d) {
      const std::size_t stride = power(n, d);
      for (int i = 0; i < n; ++i) {
        const long double fraction = (position[d] + part.fraction(d, nodes[i])) / box_.cells[d];
        const auto x =
            static_cast<double>((1 - fraction) * box_.lower[d] + fraction * box_.upper[d]);
        for (std::size_t first = i * stride; first < result.size(); first += n * stride)
          for (std::size_t point = first; point < first + stride; ++point)
            result[point][d] = x;
      }
    }
    return result;
  }

  Origin origin(CellId /*cell*/) const override { return box_.origin; }

  std::string describe(CellId cell) const override {
    const Position position = unflatten(cell, box_.cells);
    std::string text = "cell (";
    for (int d = 0; d < box_.dimension; ++d)
      text += (d == 0 ? "" : ", ") + std::to_string(position[d]);
    return text + ")";
  }

private:
  std::string counts() const {
    std::string text;
    for (int d = 0; d < box_.dimension; ++d)
      text += (d == 0 ? "" : " x ") + std::to_string(box_.cells[d]);
    return text;
  }

  Position coarse_cells(int levels) const {
    Position cells = box_.cells;
    for (int d = 0; d < box_.dimension; ++d)
      cells[d] >>= levels;
    return cells;
  }

  FaceLink link(Position position, int face, const Position& cells) const {
    const int d = face / 2;
    const bool upper = face % 2 == 1;
    const bool at_side = position[d] == (upper ? cells[d] - 1 : 0);
    FaceLink result;
    if (!at_side)
      return result;
    if (!periodic_[d]) {
      const auto earlier_pairs = std::count(periodic_.begin(), periodic_.begin() + d, true);
      result.boundary = face - 2 * static_cast<int>(earlier_pairs);
      return result;
    }
    position[d] = (position[d] + (upper ? 1 : cells[d] - 1)) % cells[d];
    result.cell = static_cast<int>(flatten(position, cells));
    result.face = face ^ 1;
    result.periodic = true;
    return result;
  }

  Box box_;
  std::array<bool, 3> periodic_;
};

int find_face(const std::string& name, int dimension, const Origin& origin) {
  std::vector<std::string> names;
  for (int face = 0; face < 2 * dimension; ++face) {
    if (same_name(name, face_name(face)))
      return face;
    names.push_back(face_name(face));
  }
  throw InputFault(origin, "the box has no boundary '" + name + "'",
                   "Its boundaries are " + list_names(names));
}

} // namespace

std::unique_ptr<MeshSource> make_box_source(const Box& box, const PeriodicRequest& periodic) {
  std::array<bool, 3> directions = periodic.directions;
  for (const auto& [first, second] : periodic.pairs) {
    const int face = find_face(first, box.dimension, periodic.origin);
    const int partner = find_face(second, box.dimension, periodic.origin);
    if (partner != (face ^ 1))
      throw InputFault(periodic.origin,
                       face_name(face) + " and " + face_name(partner) +
                           " are not opposite sides, and rotational periodicity is not supported",
                       "Pair " + face_name(face) + " with " + face_name(face ^ 1));
    directions[face / 2] = true;
  }
  return std::make_unique<BoxSource>(box, directions);
}

} // namespace nsfr
