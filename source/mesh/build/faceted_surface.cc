#include "mesh/build/faceted_surface.h"

#include <algorithm>

#include "mesh/build/face_shape.h"

namespace nsfr {
namespace {

constexpr double flat_degrees = 0.1; // less may be rounding, and does no harm
constexpr double kink_ratio = 5;     // no grading of a smooth curve turns one ridge so much more

Point mean_place(const MeshFile& file, const int* nodes, int count) {
  Point sum{};
  for (int i = 0; i < count; ++i)
    sum = sum + file.nodes[nodes[i]];
  return 1. / count * sum;
}

// Outward if the cell is right-handed.
Point area_vector(const MeshFile& file, const CornerNodes& nodes, int n_corners) {
  const auto from_to = [&](int a, int b) { return file.nodes[nodes[b]] - file.nodes[nodes[a]]; };
  if (n_corners == 2)
    return cross(from_to(0, 1), {0, 0, 1});
  return 0.5 * cross(from_to(0, 2), from_to(1, n_corners == 4 ? 3 : 2));
}

bool is_right_handed(const MeshFile& file, const MeshElement& cell) {
  const Point centre = mean_place(file, file.nodes_of(cell), cell.type->n_corners());
  double volume = 0;
  for (const std::vector<int>& face : faces_of(cell.type->shape)) {
    const CornerNodes nodes = corner_nodes(file, cell, face);
    const int n = static_cast<int>(face.size());
    volume += dot(area_vector(file, nodes, n), mean_place(file, nodes.data(), n) - centre);
  }
  return volume > 0;
}

std::vector<Facet> find_facets(const MeshFile& file) {
  std::vector<Facet> facets;
  for (const OuterFace& face : outer_faces(file)) {
    const double sign = is_right_handed(file, file.elements[face.cell]) ? 1 : -1;
    facets.push_back({face,
                      mean_place(file, face.nodes.data(), face.n_corners),
                      sign * unit(area_vector(file, face.nodes, face.n_corners)),
                      {}});
  }
  for (const MeshElement& element : file.elements_of(file.dimension() - 1)) {
    const FaceKey key = file.key_of(element);
    const auto facet = std::partition_point(
        facets.begin(), facets.end(), [&](const Facet& other) { return other.face.key() < key; });
    if (facet != facets.end() && facet->face.key() == key)
      facet->tags.insert(facet->tags.end(), file.tags_of(element).begin(),
                         file.tags_of(element).end());
  }
  for (Facet& facet : facets)
    if (facet.tags.empty())
      facet.tags.push_back(-1);
  return facets;
}

// Where more than two facets meet there is none, so nothing is smoothed across that place.
std::vector<Ridge> find_ridges(const std::vector<Facet>& facets) {
  std::map<std::array<int, 2>, std::vector<int>> meetings;
  for (int index = 0; index < static_cast<int>(facets.size()); ++index) {
    const OuterFace& face = facets[index].face;
    for (int i = 0; i < face.n_corners; ++i) {
      const int a = face.nodes[i];
      const int b = face.n_corners == 2 ? a : face.nodes[(i + 1) % face.n_corners];
      meetings[{std::min(a, b), std::max(a, b)}].push_back(index);
    }
  }
  std::vector<Ridge> ridges;
  for (const auto& [nodes, met] : meetings)
    if (met.size() == 2)
      ridges.push_back(
          {nodes, {met[0], met[1]}, degrees_between(facets[met[0]].normal, facets[met[1]].normal)});
  return ridges;
}

} // namespace

FacetedSurface::FacetedSurface(const MeshFile& file, double sharp_degrees)
    : facets(find_facets(file)), ridges(find_ridges(facets)) {
  // For each node, the blunt ridges of the facets around it.
  std::map<int, std::vector<const Ridge*>> around;
  for (const Ridge& ridge : ridges)
    for (const int facet : ridge.facets)
      for (const int node : facets[facet].face.nodes)
        if (node >= 0 && ridge.degrees > 0 && ridge.degrees <= sharp_degrees)
          around[node].push_back(&ridge);

  for (Ridge& ridge : ridges) {
    // Those that touch it may be more of the same kink.
    const auto touches = [&](int node) { return node == ridge.nodes[0] || node == ridge.nodes[1]; };
    double usual = 0;
    if (ridge.degrees > flat_degrees)
      for (const int node : ridge.nodes)
        for (const Ridge* other : around[node])
          if (!touches(other->nodes[0]) && !touches(other->nodes[1]))
            usual = std::max(usual, other->degrees);
    ridge.is_smooth =
        ridge.degrees <= std::min(sharp_degrees, std::max(flat_degrees, kink_ratio * usual));
  }
}

std::map<int, double> FacetedSurface::bends_of_groups(
    const std::vector<bool>& facets_to_skip) const {
  std::map<int, double> bends;
  for (const Ridge& ridge : ridges) {
    if (facets_to_skip[ridge.facets[0]] || facets_to_skip[ridge.facets[1]])
      continue;
    const std::vector<int>& others = facets[ridge.facets[1]].tags;
    for (const int tag : facets[ridge.facets[0]].tags)
      if (ridge.is_smooth && ridge.degrees > flat_degrees &&
          std::count(others.begin(), others.end(), tag) > 0)
        bends[tag] = std::max(bends[tag], ridge.degrees);
  }
  return bends;
}

} // namespace nsfr
