#include "mesh/build/curved_walls.h"

#include "mesh/build/cubic_cells.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

constexpr double least_jacobian = 0.2; // as a fraction of the straight cell's
constexpr int most_halvings = 3;       // then an edge is left straight

// Gives false if it is the name of no facet.
bool mark_walls(const MeshFile& file, const FacetedSurface& surface, const CurvingRequest& request,
                const std::string& name, std::vector<bool>& is_wall) {
  const int face_dimension = file.dimension() - 1;
  const auto region =
      std::find_if(request.regions.begin(), request.regions.end(),
                   [&](const Region& other) { return same_name(other.name, name); });
  const auto is_named = [&](const Facet& facet) {
    Point centre = facet.centre;
    if (region != request.regions.end() && !request.mapping.empty())
      request.mapping.evaluate(facet.centre, 0, centre.data());
    if (region != request.regions.end())
      return region->holds(centre);
    return std::any_of(facet.tags.begin(), facet.tags.end(), [&](int tag) {
      return same_name(file.group_name(face_dimension, tag), name);
    });
  };
  const auto has_tag = [&](const Facet& facet) {
    return std::any_of(facet.tags.begin(), facet.tags.end(),
                       [&](int tag) { return std::to_string(tag) == name; });
  };
  const auto mark = [&](const auto& test) {
    bool found = false;
    for (std::size_t facet = 0; facet < is_wall.size(); ++facet)
      if (test(surface.facets[facet]))
        is_wall[facet] = found = true;
    return found;
  };
  return mark(is_named) || mark(has_tag) ||
         mark([&](const Facet& /*any*/) { return same_name(name, "all"); });
}

std::vector<bool> find_walls(const MeshFile& file, const FacetedSurface& surface,
                             const CurvingRequest& request) {
  std::vector<bool> is_wall(surface.facets.size());
  for (const std::string& name : request.names)
    if (!mark_walls(file, surface, request, name, is_wall)) {
      std::set<int> tags;
      for (const Facet& facet : surface.facets)
        tags.insert(facet.tags.begin(), facet.tags.end());
      Words names;
      for (const int tag : tags)
        names.push_back(file.group_name(file.dimension() - 1, tag));
      throw InputFault(request.origin, "no face of the mesh file is in a boundary " + cite(name),
                       "Give all, or some of " + list_names(names));
    }
  return is_wall;
}

// The wall's edges that are to blame for the cells which the curves squeeze too much.
std::set<Edge> find_culprits(const MeshFile& file, const BowSpreader& spreader,
                             const Spreads& spreads) {
  std::map<int, std::set<Edge>> sources_of_cells;
  for (const auto& [edge, spread] : spreads)
    for (const int cell : spreader.cells_at(edge[0])) {
      const int* corners = file.nodes_of(file.elements[cell]);
      if (spread.bow.height() > 0 &&
          std::count(corners, corners + file.elements[cell].type->n_corners(), edge[1]) > 0)
        sources_of_cells[cell].insert(spread.source);
    }
  std::map<Shape, CubicShape> shapes;
  std::set<Edge> culprits;
  for (const auto& [cell, sources] : sources_of_cells) {
    const MeshElement& element = file.elements[cell];
    const CubicShape& shape =
        shapes.try_emplace(element.type->shape, element.type->shape).first->second;
    if (shape.squeeze(file, element, spreads) < least_jacobian)
      culprits.insert(sources.begin(), sources.end());
  }
  return culprits;
}

Spreads spread_safely(const MeshFile& file, const FacetedSurface& surface, std::map<Edge, Bow> bows,
                      const Origin& origin, std::vector<Complaint>& notices) {
  const BowSpreader spreader(file, surface);
  if (file.dimension() == 3)
    spreader.follow_creases(bows);
  std::map<Edge, int> halvings;
  Spreads spreads;
  for (bool changed = true; changed;) {
    spreads = spreader.spread(bows);
    const std::set<Edge> culprits = find_culprits(file, spreader, spreads);
    for (const Edge& edge : culprits)
      bows[edge] = bows[edge].times(++halvings[edge] > most_halvings ? 0 : 0.5);
    changed = !culprits.empty();
  }
  if (!halvings.empty()) {
    const Edge& edge = halvings.begin()->first;
    notices.push_back(
        {origin,
         "to keep the cells valid, " + std::to_string(halvings.size()) + " of the walls' " +
             std::to_string(bows.size()) +
             " edges are curved less than their vertices suggest, as at " +
             describe(0.5 * (file.nodes[edge[0]] + file.nodes[edge[1]]), file.dimension()),
         "Use more cells along the wall there"});
  }
  return spreads;
}

} // namespace

std::vector<FacetedBoundary> curve_walls(MeshFile& file, const CurvingRequest& request,
                                         std::vector<Complaint>& notices) {
  const int dimension = file.dimension();
  const auto is_curved = [&](const MeshElement& element) {
    return element.type->order > 1 && element.type->dimension() == dimension;
  };
  if (dimension == 1 || std::any_of(file.elements.begin(), file.elements.end(), is_curved)) {
    if (!request.names.empty())
      notices.push_back({request.origin,
                         std::string("this has no effect, because the mesh ") +
                             (dimension == 1 ? "is 1D" : "has curved cells already"),
                         "Leave it out"});
    return {};
  }
  const FacetedSurface surface(file, request.sharp_degrees);
  const std::vector<bool> is_wall = find_walls(file, surface, request);
  std::vector<FacetedBoundary> faceted;
  for (const auto& [tag, degrees] : surface.bends_of_groups(is_wall))
    faceted.push_back({file.group_name(dimension - 1, tag), degrees});
  if (request.names.empty())
    return faceted;

  std::map<Edge, Bow> bows = bow_wall_edges(file, surface, is_wall, request.sharp_degrees);
  if (std::any_of(bows.begin(), bows.end(),
                  [](const auto& entry) { return entry.second.height() > 0; }))
    make_cells_cubic(file, spread_safely(file, surface, std::move(bows), request.origin, notices));
  else
    notices.push_back({request.origin,
                       "nothing was curved, because these walls are flat between their sharp edges",
                       "If they should be round, raise Sharp angle or use more cells along them"});
  return faceted;
}

} // namespace nsfr
