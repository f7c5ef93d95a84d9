#include "mesh/build/wall_edges.h"

#include <numeric>

#include "mesh/build/face_shape.h"
#include "mesh/build/surface_fit.h"

namespace nsfr {
namespace {

constexpr double widest_stencil_degrees = 70; // beyond it the surface is hardly a height any more
constexpr double least_crease_sine = 0.1; // below it two normals do not fix a crease's direction
constexpr double most_bend_degrees = 45;  // between an edge and its curve

// A sector is the facets around a node that no sharp ridge parts. It has one normal.
class Sectors {
public:
  Sectors(const MeshFile& file, const FacetedSurface& surface, const std::vector<bool>& is_wall,
          double sharp_degrees)
      : file_(file),
        facets_(surface.facets),
        dimension_(file.dimension()),
        sharp_degrees_(sharp_degrees),
        leaders_(4 * facets_.size()) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
    for (const Ridge& ridge : surface.ridges)
      if (ridge.is_smooth && is_wall[ridge.facets[0]] == is_wall[ridge.facets[1]])
        for (const int node : ridge.nodes) {
          const int other = sector(ridge.facets[1], node);
          leaders_[sector(ridge.facets[0], node)] = other;
        }
    for (int facet = 0; facet < static_cast<int>(facets_.size()); ++facet)
      for (int i = 0; i < facets_[facet].face.n_corners; ++i)
        members_[sector(facet, facets_[facet].face.nodes[i])].push_back(facet);
  }

  int sector(int facet, int node) {
    const CornerNodes& nodes = facets_[facet].face.nodes;
    int corner =
        4 * facet + static_cast<int>(std::find(nodes.begin(), nodes.end(), node) - nodes.begin());
    while (leaders_[corner] != corner)
      corner = leaders_[corner] = leaders_[leaders_[corner]];
    return corner;
  }

  /// Zero where the surface has none, as at the tip of a cone.
  const Point& normal(int facet, int node) {
    const auto [entry, is_new] = normals_.try_emplace(sector(facet, node));
    if (is_new)
      entry->second = find_normal(entry->first);
    return entry->second;
  }

private:
  const Point& place(int sector) const {
    return file_.nodes[facets_[sector / 4].face.nodes[sector % 4]];
  }
  std::vector<Point> stencil(int centre, const Point& guess);
  Point find_normal(int centre);

  const MeshFile& file_;
  const std::vector<Facet>& facets_;
  int dimension_;
  double sharp_degrees_;
  std::vector<int>
      leaders_; ///< four for each facet; a sector is known by the corner that leads itself
  std::map<int, std::vector<int>> members_;
  std::map<int, Point> normals_;
};

// Ring after ring, until there are enough. Next to a sharp ridge they all lie to one side.
std::vector<Point> Sectors::stencil(int centre, const Point& guess) {
  const std::size_t enough = dimension_ == 2 ? 5 : 16;
  std::vector<int> found{centre};
  for (std::size_t ring = 0, done = 0; ring < 4 && (ring < 2 || found.size() < enough); ++ring)
    for (const std::size_t end = found.size(); done < end; ++done)
      for (const int facet : members_.at(found[done]))
        for (const int node : facets_[facet].face.nodes)
          if (node >= 0 && degrees_between(facets_[facet].normal, guess) < widest_stencil_degrees)
            if (const int next = sector(facet, node);
                std::count(found.begin(), found.end(), next) == 0)
              found.push_back(next);
  std::vector<Point> offsets;
  for (const int other : found)
    if (place(other) != place(centre))
      offsets.push_back(place(other) - place(centre));
  std::sort(offsets.begin(), offsets.end(),
            [](const Point& a, const Point& b) { return dot(a, a) < dot(b, b); });
  return offsets;
}

Point Sectors::find_normal(int centre) {
  const std::vector<int>& members = members_.at(centre);
  Point guess{};
  for (const int facet : members)
    guess = guess + 1 / norm(facets_[facet].centre - place(centre)) * facets_[facet].normal;
  guess = unit(guess);
  // The second fit is in the true tangent plane, where a cylinder needs the fewest terms.
  const std::vector<Point> offsets = stencil(centre, guess);
  const Point normal = fit_normal(fit_normal(guess, offsets, dimension_), offsets, dimension_);
  for (const int facet : members)
    if (!(degrees_between(normal, facets_[facet].normal) <= sharp_degrees_))
      return {};
  return normal;
}

// At one end of an edge of the wall's facet `wall`. In 3D, `other` is the facet across the edge.
Point tangent_at(Sectors& sectors, int node, const Point& chord, int wall, int other) {
  const Point normal = sectors.normal(wall, node);
  Point tangent = chord - dot(chord, normal) * normal;
  if (other >= 0)
    if (const Point crease = cross(normal, sectors.normal(other, node));
        norm(crease) > least_crease_sine)
      tangent = dot(chord, crease) * crease;
  return unit(degrees_between(tangent, chord) < most_bend_degrees && norm(tangent) > 0 ? tangent
                                                                                       : chord);
}

Bow bow_edge(const MeshFile& file, Sectors& sectors, const Edge& edge, int wall, int other) {
  const Point chord = file.nodes[edge[1]] - file.nodes[edge[0]];
  const Point start = tangent_at(sectors, edge[0], chord, wall, other);
  const Point end = tangent_at(sectors, edge[1], chord, wall, other);
  // With this speed at its ends, the cubic follows an arc of a circle to the sixth order.
  const double speed = 4 * norm(chord) / (2 + dot(start + end, unit(chord)));
  const Bow bow{speed * start - chord, chord - speed * end};
  return bow.height() > 1e-9 * norm(chord) ? bow : Bow{};
}

} // namespace

std::map<Edge, Bow> bow_wall_edges(const MeshFile& file, const FacetedSurface& surface,
                                   const std::vector<bool>& is_wall, double sharp_degrees) {
  Sectors sectors(file, surface, is_wall, sharp_degrees);
  std::map<Edge, Bow> bows;
  for (const Ridge& ridge : surface.ridges)
    if (const int side = is_wall[ridge.facets[0]] ? 0 : 1;
        is_wall[ridge.facets[side]] && ridge.nodes[0] != ridge.nodes[1])
      bows[ridge.nodes] =
          bow_edge(file, sectors, ridge.nodes, ridge.facets[side], ridge.facets[1 - side]);
  for (int facet = 0; facet < static_cast<int>(is_wall.size()); ++facet)
    if (const OuterFace& face = surface.facets[facet].face; is_wall[facet] && face.n_corners == 2) {
      const Edge edge = edge_between(face.nodes[0], face.nodes[1]);
      bows[edge] = bow_edge(file, sectors, edge, facet, -1);
    }
  return bows;
}

} // namespace nsfr
