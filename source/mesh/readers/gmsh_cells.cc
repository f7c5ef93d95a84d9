#include "nsfr/mesh/readers/gmsh_cells.h"

#include <algorithm>

#include "nsfr/base/point.h"

namespace nsfr {
namespace {

bool have_same_nodes(const GmshFile& file, const GmshElement& a, const GmshElement& b) {
  return std::is_permutation(file.nodes_of(a), file.nodes_of(a) + a.type->n_nodes, file.nodes_of(b),
                             file.nodes_of(b) + b.type->n_nodes);
}

// Format 2 repeats a cell for every physical group that it is in.
std::vector<GmshElement> without_repeats(const GmshFile& file, std::vector<GmshElement> elements) {
  std::vector<std::pair<std::array<int, 8>, std::size_t>> corners(elements.size());
  for (std::size_t e = 0; e < elements.size(); ++e) {
    corners[e].first.fill(-1);
    std::copy_n(file.nodes_of(elements[e]), elements[e].type->n_corners(),
                corners[e].first.begin());
    std::sort(corners[e].first.begin(), corners[e].first.end());
    corners[e].second = e;
  }
  std::sort(corners.begin(), corners.end());
  for (std::size_t e = corners.size() - 1; e > 0; --e) {
    GmshElement& element = elements[corners[e].second];
    // The two halves of a ring share their corners, but not their other nodes.
    if (corners[e].first == corners[e - 1].first &&
        have_same_nodes(file, element, elements[corners[e - 1].second]))
      element.type = nullptr;
  }
  const auto is_repeat = [](const GmshElement& element) { return element.type == nullptr; };
  elements.erase(std::remove_if(elements.begin(), elements.end(), is_repeat), elements.end());
  return elements;
}

void check_types(const GmshFile& file, const std::vector<GmshElement>& elements) {
  const int order = elements.front().type->order;
  for (const GmshElement& element : elements) {
    const ElementType& type = *element.type;
    if (type.dimension() == 3 && type.shape != Shape::hexahedron)
      throw InputFault(
          {file.path, element.line, ""},
          "3D cells must all be hexahedra, but the mesh has " + list_elements(elements),
          "Set Mesh.SubdivisionAlgorithm = 2 in Gmsh, which cuts every cell into "
          "hexahedra, or extrude quadrilaterals with Layers and Recombine");
    if (type.shape == Shape::triangle && !type.complete)
      throw InputFault({file.path, element.line, ""},
                       "element " + std::to_string(element.number) +
                           " is an incomplete triangle of order " + std::to_string(type.order),
                       "Set Mesh.SecondOrderIncomplete = 0 in Gmsh");
    if (type.order != order)
      throw InputFault({file.path, element.line, ""},
                       "element " + std::to_string(element.number) + " has order " +
                           std::to_string(type.order) + ", but the cells before it have order " +
                           std::to_string(order),
                       "Give the whole mesh one order, with Mesh.ElementOrder in Gmsh");
  }
}

// The Lagrange polynomial of a triangle's node is a product of three of these, one for each
// barycentric coordinate.
long double triangle_factor(int order, int index, long double coordinate) {
  long double value = 1;
  for (int m = 0; m < index; ++m)
    value *= (order * coordinate - m) / (m + 1);
  return value;
}

class CellBuilder {
public:
  CellBuilder(const GmshFile& file, CurvedCells& cells) : file_(file), cells_(cells) {}

  void add_whole(const GmshElement& element) { add(element, tensor_nodes(element)); }
  void add_split(const GmshElement& element);

private:
  void add(const GmshElement& element, const std::vector<int>& nodes) {
    cells_.cell_nodes.insert(cells_.cell_nodes.end(), nodes.begin(), nodes.end());
    cells_.sources.push_back({element.number, element.line});
  }
  int add_node(const Point& place) {
    cells_.nodes.push_back(place);
    return static_cast<int>(cells_.nodes.size()) - 1;
  }
  const std::vector<LatticePoint>& lattice(const GmshElement& element);
  std::vector<int> tensor_nodes(const GmshElement& element);
  Point blend_edges(const std::vector<int>& nodes, int local) const;
  std::vector<Point> triangle_part(const GmshElement& element, int corner);
  std::vector<Point> quadrilateral_part(const std::vector<int>& nodes, int corner) const;
  int edge_middle(int a, int b, const Point& place);

  const GmshFile& file_;
  CurvedCells& cells_;
  std::map<const ElementType*, std::vector<LatticePoint>> lattices_;
  std::map<std::array<int, 2>, int> edge_middles_;
};

const std::vector<LatticePoint>& CellBuilder::lattice(const GmshElement& element) {
  std::vector<LatticePoint>& result = lattices_[element.type];
  if (result.empty())
    result = node_lattice(*element.type);
  return result;
}

std::vector<int> CellBuilder::tensor_nodes(const GmshElement& element) {
  const int n = cells_.order + 1;
  std::vector<int> nodes(cells_.nodes_per_cell(), -1);
  const int* listed = file_.nodes_of(element);
  for (const LatticePoint& at : lattice(element))
    nodes[at[0] + n * (at[1] + n * at[2])] = *listed++;
  for (int local = 0; local < static_cast<int>(nodes.size()); ++local)
    if (nodes[local] < 0)
      nodes[local] = add_node(blend_edges(nodes, local));
  return nodes;
}

// The shape of an incomplete element is the transfinite interpolation of its edges: for each
// direction blend the edges along it, and take away the corners that were counted too often.
Point CellBuilder::blend_edges(const std::vector<int>& nodes, int local) const {
  const int dimension = cells_.dimension;
  const int order = cells_.order;
  const Point base = cells_.nodes[nodes[0]];
  const auto blend = [&](int free_direction) {
    Point sum{};
    for (int vertex = 0; vertex < 1 << dimension; ++vertex) {
      double weight = 1;
      int source = 0;
      for (int d = 0, stride = 1; d < dimension; ++d, stride *= order + 1) {
        const int i = local / stride % (order + 1);
        const int end = (vertex >> d & 1) * order;
        weight *= d == free_direction ? 0.5 : 1 - std::abs(i - end) / static_cast<double>(order);
        source += stride * (d == free_direction ? i : end);
      }
      sum = sum + weight * (cells_.nodes[nodes[source]] - base);
    }
    return sum;
  };
  Point offset = (1 - dimension) * blend(-1);
  for (int d = 0; d < dimension; ++d)
    offset = offset + blend(d);
  return base + offset;
}

// A polynomial of degree q on the triangle, after a bilinear map, has degree q in each direction.
// So the part keeps the curved shape exactly.
std::vector<Point> CellBuilder::triangle_part(const GmshElement& element, int corner) {
  const int order = cells_.order;
  std::vector<Point> places;
  for (int local = 0; local < cells_.nodes_per_cell(); ++local) {
    const std::div_t index = std::div(local, order + 1);
    const long double s = static_cast<long double>(index.rem) / order;
    const long double t = static_cast<long double>(index.quot) / order;
    std::array<long double, 3> barycentric{};
    barycentric[(corner + 1) % 3] = s * (1 - t) / 2 + s * t / 3;
    barycentric[(corner + 2) % 3] = t * (1 - s) / 2 + s * t / 3;
    barycentric[corner] = 1 - barycentric[(corner + 1) % 3] - barycentric[(corner + 2) % 3];

    std::array<long double, 3> sum{};
    const int* listed = file_.nodes_of(element);
    for (const LatticePoint& at : lattice(element)) {
      const long double weight = triangle_factor(order, order - at[0] - at[1], barycentric[0]) *
                                 triangle_factor(order, at[0], barycentric[1]) *
                                 triangle_factor(order, at[1], barycentric[2]);
      const Point& place = cells_.nodes[*listed++];
      for (int d = 0; d < 2; ++d)
        sum[d] += weight * place[d];
    }
    places.push_back({static_cast<double>(sum[0]), static_cast<double>(sum[1]), 0});
  }
  return places;
}

std::vector<Point> CellBuilder::quadrilateral_part(const std::vector<int>& nodes,
                                                   int corner) const {
  const int order = cells_.order;
  const int n = order + 1;
  // Turn the element until `corner` comes first, and take the first quarter.
  std::vector<Point> turned(nodes.size());
  for (int local = 0; local < n * n; ++local) {
    int source = local;
    for (int turn = 0; turn < corner; ++turn)
      source = order - source / n + n * (source % n);
    turned[local] = cells_.nodes[nodes[source]];
  }
  std::vector<long double> half(n);
  for (int i = 0; i < n; ++i)
    half[i] = 0.5L * i / order;
  return interpolate(2, order, turned, {half, half, {}});
}

int CellBuilder::edge_middle(int a, int b, const Point& place) {
  const auto [entry, is_new] = edge_middles_.try_emplace({std::min(a, b), std::max(a, b)});
  if (is_new) {
    entry->second = add_node(place);
    cells_.split_edges[entry->second] = entry->first;
  }
  return entry->second;
}

// Each part has one of the element's corners, the middles of the two edges there, and the centre.
void CellBuilder::add_split(const GmshElement& element) {
  const int n_corners = element.type->n_corners();
  const int* corners = file_.nodes_of(element);
  const std::vector<int> whole = n_corners == 4 ? tensor_nodes(element) : std::vector<int>();
  const int after = cells_.order;
  const int before = cells_.order * (cells_.order + 1);
  int centre = -1;
  for (int c = 0; c < n_corners; ++c) {
    const std::vector<Point> places =
        n_corners == 3 ? triangle_part(element, c) : quadrilateral_part(whole, c);
    if (c == 0)
      centre = add_node(places.back());
    std::vector<int> nodes(places.size(), -1);
    nodes[0] = corners[c];
    nodes[after] = edge_middle(corners[c], corners[(c + 1) % n_corners], places[after]);
    nodes[before] =
        edge_middle(corners[c], corners[(c + n_corners - 1) % n_corners], places[before]);
    nodes.back() = centre;
    for (std::size_t local = 0; local < nodes.size(); ++local)
      if (nodes[local] < 0)
        nodes[local] = add_node(places[local]);
    add(element, nodes);
  }
}

} // namespace

CurvedCells extract_cells(const GmshFile& file, int dimension, std::vector<Complaint>& notices) {
  std::vector<GmshElement> elements;
  std::copy_if(file.elements.begin(), file.elements.end(), std::back_inserter(elements),
               [&](const GmshElement& element) { return element.type->dimension() == dimension; });
  check_types(file, elements);
  elements = without_repeats(file, std::move(elements));

  CurvedCells cells{file.path, dimension, elements.front().type->order, file.nodes, {}, {}, {}};
  for (Point& node : cells.nodes)
    std::fill(node.begin() + dimension, node.end(), 0.);
  const bool split = std::any_of(elements.begin(), elements.end(), [](const GmshElement& element) {
    return element.type->shape == Shape::triangle;
  });
  CellBuilder builder(file, cells);
  for (const GmshElement& element : elements)
    split ? builder.add_split(element) : builder.add_whole(element);
  if (split)
    notices.push_back({{file.path, 0, ""},
                       "the mesh has " + list_elements(elements) + ", which were split into " +
                           count_text(cells.size(), Shape::quadrilateral) + " of the same geometry",
                       "For fewer and better cells, set Mesh.RecombineAll = 1 in Gmsh"});
  return cells;
}

} // namespace nsfr
