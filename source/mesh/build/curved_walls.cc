#include "mesh/build/curved_walls.h"

#include "mesh/build/bow_spreader.h"
#include "nsfr/base/text.h"
#include "nsfr/mesh/readers/shape_functions.h"

namespace nsfr {
namespace {

using Spreads = std::map<Edge, BowSpreader::Spread>;

constexpr int curved_order = 3;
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

// The point i thirds along the edge from node a to node b.
Point edge_node(const MeshFile& file, const Spreads& spreads, int a, int b, int i) {
  const Edge edge = edge_between(a, b);
  const double s = static_cast<double>(a < b ? i : curved_order - i) / curved_order;
  const auto entry = spreads.find(edge);
  const Point& start = file.nodes[edge[0]];
  return start + (s * (file.nodes[edge[1]] - start) +
                  (entry == spreads.end() ? Point{} : entry->second.bow.at(s)));
}

// Compares a cell's Jacobian, on a fine lattice, with that of the straight cell.
class JacobianTest {
public:
  explicit JacobianTest(Shape shape) : type_(*element_type(shape, curved_order, false)) {
    const ShapeFunctions functions(type_);
    const ElementType& fine = *element_type(shape, 2 * curved_order);
    const ShapeFunctions samples(fine);
    constexpr long double step = 1e-6;
    for (int sample = 0; sample < fine.n_nodes; ++sample)
      for (int d = 0; d < type_.dimension(); ++d) {
        ReferencePoint at = samples.place_of(sample);
        at[d] -= step;
        const std::vector<long double> before = functions.at(at);
        at[d] += 2 * step;
        const std::vector<long double> after = functions.at(at);
        for (int node = 0; node < type_.n_nodes; ++node)
          slopes_.push_back(static_cast<double>((after[node] - before[node]) / (2 * step)));
      }
  }

  bool passes(const MeshFile& file, const MeshElement& cell, const Spreads& spreads) const {
    const std::vector<double> straight = jacobians(file, cell, {});
    const std::vector<double> curved = jacobians(file, cell, spreads);
    for (std::size_t i = 0; i < curved.size(); ++i)
      if (curved[i] * straight[i] < least_jacobian * straight[i] * straight[i])
        return false;
    return true;
  }

private:
  std::vector<double> jacobians(const MeshFile& file, const MeshElement& cell,
                                const Spreads& spreads) const {
    const int* corners = file.nodes_of(cell);
    std::vector<Point> places(type_.n_corners());
    std::transform(corners, corners + places.size(), places.begin(),
                   [&](int node) { return file.nodes[node]; });
    for (const std::vector<int>& edge : edges_of(type_.shape))
      for (int i = 1; i < curved_order; ++i)
        places.push_back(edge_node(file, spreads, corners[edge[0]], corners[edge[1]], i));
    std::vector<double> result;
    for (auto slope = slopes_.begin(); slope != slopes_.end();) {
      std::array<Point, 3> tangents{{{}, {}, {0, 0, type_.dimension() == 2 ? 1. : 0.}}};
      for (int d = 0; d < type_.dimension(); ++d)
        for (const Point& place : places)
          tangents[d] = tangents[d] + *slope++ * (place - places[0]);
      result.push_back(dot(tangents[0], cross(tangents[1], tangents[2])));
    }
    return result;
  }

  const ElementType& type_;
  std::vector<double> slopes_; ///< [sample][direction][node]
};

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
  std::map<Shape, JacobianTest> tests;
  std::set<Edge> culprits;
  for (const auto& [cell, sources] : sources_of_cells) {
    const MeshElement& element = file.elements[cell];
    if (!tests.try_emplace(element.type->shape, element.type->shape)
             .first->second.passes(file, element, spreads))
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

// Only the edges get nodes. The faces and insides are blended from them later, in the same way.
void raise_order(MeshFile& file, const Spreads& spreads) {
  const int dimension = file.dimension();
  std::map<Edge, int> first_nodes;
  for (MeshElement& cell : file.elements) {
    if (cell.type->dimension() != dimension)
      continue;
    std::vector<int> nodes(file.nodes_of(cell), file.nodes_of(cell) + cell.type->n_nodes);
    for (const std::vector<int>& ends : edges_of(cell.type->shape)) {
      const Edge edge = edge_between(nodes[ends[0]], nodes[ends[1]]);
      const auto [entry, is_new] = first_nodes.try_emplace(edge, file.nodes.size());
      for (int i = 1; i < curved_order; ++i) {
        if (is_new)
          file.nodes.push_back(edge_node(file, spreads, edge[0], edge[1], i));
        nodes.push_back(entry->second - 1 + (nodes[ends[0]] == edge[0] ? i : curved_order - i));
      }
    }
    file.set_nodes(cell, element_type(cell.type->shape, curved_order, false), nodes);
  }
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
    raise_order(file, spread_safely(file, surface, std::move(bows), request.origin, notices));
  else
    notices.push_back({request.origin,
                       "nothing was curved, because these walls are flat between their sharp edges",
                       "If they should be round, raise Sharp angle or use more cells along them"});
  return faceted;
}

} // namespace nsfr
