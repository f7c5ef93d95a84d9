#include "mesh/readers/blocks.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>

namespace nsfr {
namespace {

constexpr double cut_tolerance = 1e-3; // as a fraction of the cell's shortest edge

// Calls `visit(corners)` for each cell or face between two opposite corners.
template <typename Visit>
void visit_elements(const Block& block, const BlockIndex& from, const BlockIndex& to,
                    const Visit& visit) {
  const BlockIndex strides{1, block.size[0], block.size[0] * block.size[1]};
  std::vector<int> offsets{0};
  for (int d = 0; d < 3; ++d)
    for (std::size_t i = 0, n = offsets.size(); from[d] < to[d] && i < n; ++i)
      offsets.push_back(offsets[i] + strides[d]);
  for (std::size_t i = 2; i < offsets.size(); i += 4)
    std::swap(offsets[i], offsets[i + 1]); // around the face, not row by row

  std::vector<int> corners(offsets.size());
  for (int k = from[2]; k < std::max(to[2], from[2] + 1); ++k)
    for (int j = from[1]; j < std::max(to[1], from[1] + 1); ++j)
      for (int i = from[0]; i < std::max(to[0], from[0] + 1); ++i) {
        for (std::size_t corner = 0; corner < corners.size(); ++corner)
          corners[corner] =
              block.first_node + i + strides[1] * j + strides[2] * k + offsets[corner];
        visit(corners);
      }
}

struct CutFace {
  double height = 0; ///< of its centre, along `oblique`
  double tolerance = 0;
  OuterFace face;
};

CutFace measure(const MeshFile& file, const OuterFace& face) {
  CutFace result{0, std::numeric_limits<double>::infinity(), face};
  for (int i = 0; i < face.n_corners; ++i)
    result.height += dot(file.nodes[face.nodes[i]], oblique) / face.n_corners;
  const MeshElement& cell = file.elements[face.cell];
  for (const std::vector<int>& edge : edges_of(cell.type->shape)) {
    const CornerNodes ends = corner_nodes(file, cell, edge);
    result.tolerance =
        std::min(result.tolerance, cut_tolerance * norm(file.nodes[ends[1]] - file.nodes[ends[0]]));
  }
  return result;
}

// The other face's node at each of the first's corners; nothing if one has none.
std::optional<CornerNodes> partners(const MeshFile& file, const CutFace& a, const CutFace& b) {
  if (a.face.n_corners != b.face.n_corners)
    return std::nullopt;
  CornerNodes result{};
  const int* const first = b.face.nodes.data();
  for (int i = 0; i < a.face.n_corners; ++i) {
    const int* found = std::find_if(first, first + b.face.n_corners, [&](int node) {
      return norm(file.nodes[node] - file.nodes[a.face.nodes[i]]) <
             std::min(a.tolerance, b.tolerance);
    });
    if (found == first + b.face.n_corners)
      return std::nullopt;
    result[i] = *found;
  }
  return result;
}

} // namespace

int Block::dimension() const {
  return static_cast<int>(std::count_if(size.begin(), size.end(), [](int n) { return n > 1; }));
}

std::string Block::describe() const {
  return std::to_string(size[0]) + " x " + std::to_string(size[1]) + " x " +
         std::to_string(size[2]);
}

void Block::add_cells(MeshFile& file) const {
  constexpr std::array shapes{Shape::point, Shape::line, Shape::quadrilateral, Shape::hexahedron};
  const ElementType* type = element_type(shapes[dimension()]);
  visit_elements(*this, {}, {size[0] - 1, size[1] - 1, size[2] - 1},
                 [&](const std::vector<int>& corners) {
                   file.add({type, file.elements.size() + 1}, corners);
                 });
}

bool Block::add_faces(BlockIndex from, BlockIndex to, int group, FaceGroups& groups) const {
  int n_spanned = 0;
  for (int d = 0; d < 3; ++d) {
    std::tie(from[d], to[d]) = std::pair(std::min(from[d], to[d]), std::max(from[d], to[d]));
    if (from[d] < 0 || to[d] >= size[d] || (from[d] == to[d] && to[d] > 0 && to[d] < size[d] - 1))
      return false;
    n_spanned += from[d] < to[d] ? 1 : 0;
  }
  if (n_spanned != dimension() - 1)
    return false;
  visit_elements(*this, from, to, [&](const std::vector<int>& corners) {
    CornerNodes nodes{-1, -1, -1, -1};
    std::copy(corners.begin(), corners.end(), nodes.begin());
    groups.add_face(group, nodes);
  });
  return true;
}

void Block::add_sides(const std::string& prefix, FaceGroups& groups) const {
  for (int side = 0; side < 6; ++side)
    if (const int d = side / 2; size[d] > 1) {
      BlockIndex from{};
      BlockIndex to{size[0] - 1, size[1] - 1, size[2] - 1};
      from[d] = to[d] = side % 2 * to[d];
      add_faces(from, to, groups.spare(prefix + "ijk"[d] + "-+"[side % 2]), groups);
    }
}

std::array<int, 2> groups_of_join(int number, FaceGroups& groups) {
  const std::string name = "periodic_" + std::to_string(number);
  return {groups.spare(name + "_l"), groups.spare(name + "_r")};
}

void join_cuts(MeshFile& file, const FaceGroups& groups) {
  std::vector<CutFace> faces;
  for (const OuterFace& face : groups.unnamed_faces())
    faces.push_back(measure(file, face));
  std::sort(faces.begin(), faces.end(),
            [](const CutFace& a, const CutFace& b) { return a.height < b.height; });

  // Each node leads, perhaps through others, to the first of those in its place.
  std::vector<int> earlier(file.nodes.size());
  std::iota(earlier.begin(), earlier.end(), 0);
  const auto first = [&](int node) {
    while (earlier[node] != node)
      node = earlier[node] = earlier[earlier[node]];
    return node;
  };
  for (auto a = faces.begin(); a != faces.end(); ++a)
    for (auto b = a + 1; b != faces.end() && b->height - a->height < a->tolerance; ++b)
      if (const std::optional<CornerNodes> others = partners(file, *a, *b))
        for (int i = 0; i < a->face.n_corners; ++i) {
          const int ours = first(a->face.nodes[i]);
          const int theirs = first((*others)[i]);
          earlier[std::max(ours, theirs)] = std::min(ours, theirs);
        }
  for (int& node : file.element_nodes)
    node = first(node);
}

} // namespace nsfr
