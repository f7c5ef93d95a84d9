#include "mesh/build/bow_spreader.h"

#include "mesh/build/face_shape.h"

namespace nsfr {
namespace {

// The part of its thickness by which a face is squeezed. A triangle has no room at its sharp
// corner.
constexpr double quadrilateral_uptake = 0.1;
constexpr double triangle_uptake = 0.03;

} // namespace

BowSpreader::BowSpreader(const MeshFile& file, const FacetedSurface& surface) : file_(file) {
  const int dimension = file.dimension();
  for (int cell = 0; cell < static_cast<int>(file.elements.size()); ++cell)
    if (const MeshElement& element = file.elements[cell]; element.type->dimension() == dimension)
      for (int corner = 0; corner < element.type->n_corners(); ++corner)
        nodes_and_cells_.emplace_back(file.nodes_of(element)[corner], cell);
  std::sort(nodes_and_cells_.begin(), nodes_and_cells_.end());
  for (const Facet& facet : surface.facets)
    for (int i = 0, n = facet.face.n_corners; i < n; ++i)
      boundary_normals_.emplace(edge_between(facet.face.nodes[i], facet.face.nodes[(i + 1) % n]),
                                facet.normal);
  for (const Ridge& ridge : surface.ridges)
    if (ridge.is_smooth && boundary_normals_.erase(ridge.nodes) > 0)
      boundary_normals_.emplace(ridge.nodes, unit(surface.facets[ridge.facets[0]].normal +
                                                  surface.facets[ridge.facets[1]].normal));
}

void BowSpreader::follow_creases(std::map<Edge, Bow>& walls) const {
  std::map<Edge, Bow> creases;
  for (const auto& [edge, bow] : walls)
    if (boundary_normals_.count(edge) > 1)
      creases[edge] = bow;
  for (const auto& [edge, follower] : spread(creases))
    if (const auto wall = walls.find(edge); wall != walls.end() && creases.count(edge) == 0)
      wall->second = {wall->second.start + follower.bow.start, wall->second.end + follower.bow.end};
}

std::vector<int> BowSpreader::cells_at(int node) const {
  std::vector<int> cells;
  for (auto entry =
           std::lower_bound(nodes_and_cells_.begin(), nodes_and_cells_.end(), std::pair(node, 0));
       entry != nodes_and_cells_.end() && entry->first == node; ++entry)
    cells.push_back(entry->second);
  return cells;
}

// In a quadrilateral the opposite edge follows. In a triangle each other edge follows the piece of
// the curve that it lies over.
void BowSpreader::follow_across(const CornerNodes& face, const Edge& edge, const Bow& bow,
                                std::vector<Follower>& found) const {
  const int n = face[3] < 0 ? 3 : 4;
  const int first = static_cast<int>(std::find(face.begin(), face.end(), edge[0]) - face.begin());
  const int step = face[(first + 1) % n] == edge[1] ? 1 : n - 1;
  if (first == 4 || face[(first + step) % n] != edge[1])
    return;
  const int over_start = face[(first + n - step) % n];
  const int over_end = face[(first + 2 * step) % n];

  const Point& start = file_.nodes[edge[0]];
  const Point chord = file_.nodes[edge[1]] - start;
  const auto distance = [&](int node) {
    return norm(cross(unit(chord), file_.nodes[node] - start));
  };
  const double thickness = std::min(distance(over_start), distance(over_end));
  const double uptake = (n == 4 ? quadrilateral_uptake : triangle_uptake) * thickness;
  const double factor = uptake < bow.height() ? 1 - uptake / bow.height() : 0;
  const auto add = [&](int a, double from, int b, double to) {
    const Bow piece = a < b ? bow.piece(from, to) : bow.piece(to, from);
    if (thickness > 0)
      found.push_back({edge_between(a, b), piece.times(factor), thickness});
  };
  if (n == 4)
    return add(over_start, 0, over_end, 1);
  const double s =
      std::clamp(dot(file_.nodes[over_end] - start, chord) / dot(chord, chord), 0., 1.);
  if (s > 0.25) // an edge over less of it rather stands on the wall
    add(edge[0], 0, over_end, s);
  if (s < 0.75)
    add(over_end, s, edge[1], 1);
}

std::vector<BowSpreader::Follower> BowSpreader::followers(const Edge& edge, const Bow& bow) const {
  std::vector<Follower> found;
  for (const int cell : cells_at(edge[0]))
    for (const std::vector<int>& face : polygons_of(file_.elements[cell].type->shape))
      follow_across(corner_nodes(file_, file_.elements[cell], face), edge, bow, found);
  return found;
}

Bow BowSpreader::keep_on_boundary(const Edge& edge, Bow bow) const {
  Point removed{};
  for (auto [entry, end] = boundary_normals_.equal_range(edge); entry != end; ++entry)
    if (const Point normal = entry->second - dot(entry->second, removed) * removed;
        norm(normal) > 1e-6) {
      removed = unit(normal);
      bow = {bow.start - dot(bow.start, removed) * removed,
             bow.end - dot(bow.end, removed) * removed};
    }
  return bow;
}

// Dijkstra's method: an edge follows the wall's edge from which the least thickness parts it.
// Straight edges have followers too, which must not bend with an edge further off.
std::map<Edge, BowSpreader::Spread> BowSpreader::spread(const std::map<Edge, Bow>& walls) const {
  std::multimap<double, std::pair<Edge, Spread>> waiting;
  int n_bowed = 0; // of those
  const auto add = [&](double depth, const Edge& edge, const Spread& spread) {
    waiting.insert({depth, {edge, spread}});
    n_bowed += spread.bow.height() > 0 ? 1 : 0;
  };
  for (const auto& [edge, bow] : walls)
    add(0, edge, {bow, edge});
  std::map<Edge, Spread> settled;
  for (; n_bowed > 0; waiting.erase(waiting.begin())) {
    const double depth = waiting.begin()->first;
    const auto& [edge, spread] = waiting.begin()->second;
    n_bowed -= spread.bow.height() > 0 ? 1 : 0;
    if (!settled.emplace(edge, spread).second)
      continue;
    for (const Follower& next : followers(edge, spread.bow))
      if (settled.count(next.edge) == 0)
        add(depth + next.thickness, next.edge,
            {keep_on_boundary(next.edge, next.bow), spread.source});
  }
  return settled;
}

} // namespace nsfr
