#include "nsfr/mesh/readers/outer_faces.h"

#include <algorithm>

namespace nsfr {
namespace {

template <typename Visit>
void visit_faces(const MeshFile& file, const Visit& visit) {
  const int dimension = file.dimension();
  for (int cell = 0; cell < static_cast<int>(file.elements.size()); ++cell)
    if (const MeshElement& element = file.elements[cell]; element.type->dimension() == dimension)
      for (const std::vector<int>& face : faces_of(element.type->shape))
        visit(OuterFace{cell, static_cast<int>(face.size()), corner_nodes(file, element, face)});
}

std::uint64_t hash(const FaceKey& key) {
  std::uint64_t value = 1;
  for (const int node : key) {
    value = (value + static_cast<std::uint64_t>(node + 2)) * 0x9E3779B97F4A7C15;
    value ^= value >> 29;
  }
  return value;
}

} // namespace

CornerNodes corner_nodes(const MeshFile& file, const MeshElement& element,
                         const std::vector<int>& corners) {
  CornerNodes nodes{-1, -1, -1, -1};
  for (std::size_t i = 0; i < corners.size(); ++i)
    nodes[i] = file.nodes_of(element)[corners[i]];
  return nodes;
}

std::vector<OuterFace> outer_faces(const MeshFile& file) {
  // Each face leaves a mark at its last node, and its twin wipes it out. So few need be sorted.
  std::vector<std::uint64_t> marks(file.nodes.size());
  visit_faces(file, [&](const OuterFace& face) {
    const FaceKey key = face.key();
    marks[key[3]] ^= hash(key);
  });
  std::vector<std::pair<FaceKey, OuterFace>> marked;
  visit_faces(file, [&](const OuterFace& face) {
    if (marks[*std::max_element(face.nodes.begin(), face.nodes.end())] != 0)
      marked.emplace_back(face.key(), face);
  });
  std::sort(marked.begin(), marked.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });

  std::vector<OuterFace> faces;
  for (std::size_t f = 0; f < marked.size(); ++f)
    if ((f == 0 || marked[f - 1].first != marked[f].first) &&
        (f + 1 == marked.size() || marked[f + 1].first != marked[f].first))
      faces.push_back(marked[f].second);
  return faces;
}

std::vector<OuterFace> faces_on_nodes(const std::vector<OuterFace>& faces, std::vector<int> nodes) {
  std::sort(nodes.begin(), nodes.end());
  const auto is_listed = [&](int node) {
    return node < 0 || std::binary_search(nodes.begin(), nodes.end(), node);
  };
  std::vector<OuterFace> found;
  for (const OuterFace& face : faces)
    if (std::all_of(face.nodes.begin(), face.nodes.end(), is_listed))
      found.push_back(face);
  return found;
}

} // namespace nsfr
