// Checkpoints hold a checksum of the nodes made here, so their order must not change.
#include "nsfr/mesh/readers/file_cells.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "nsfr/mesh/cells/topology.h"
#include "nsfr/mesh/readers/outer_faces.h"
#include "nsfr/mesh/readers/shape_functions.h"

namespace nsfr {
namespace {

using Weights = std::vector<long double>; // of an element's nodes

// The cell that one corner of a split element gives. Its own corners are the centres of the
// element's corner, edges, faces and inside that meet there. A polynomial of degree q on the
// element has, after that multilinear map, degree q in each direction: the shape is kept exactly.
struct Part {
  CornerLists around; ///< for each of its corners, those of the element that it is the centre of
  std::vector<Weights> nodes;
};

CornerLists pieces_at(const ElementType& type, int corner) {
  const int n_corners = type.n_corners();
  std::vector<int> all(n_corners);
  std::iota(all.begin(), all.end(), 0);
  if (type.dimension() == 2)
    return {{corner},
            {corner, (corner + 1) % n_corners},
            {corner, (corner + n_corners - 1) % n_corners},
            all};

  std::vector<int> next;
  for (const std::vector<int>& edge : edges_of(type.shape))
    if (edge[0] == corner || edge[1] == corner)
      next.push_back(edge[0] + edge[1] - corner);
  const auto face = [&](int a, int b) {
    const CornerLists& faces = faces_of(type.shape);
    return *std::find_if(faces.begin(), faces.end(), [&](const std::vector<int>& corners) {
      return std::count_if(corners.begin(), corners.end(), [&](int other) {
               return other == corner || other == next[a] || other == next[b];
             }) == 3;
    });
  };
  return {{corner},          {corner, next[0]}, {corner, next[1]}, face(0, 1),
          {corner, next[2]}, face(0, 2),        face(1, 2),        all};
}

ReferencePoint lattice_place(int order, int local) {
  const Position at = unflatten(local, cube_extents(3, order + 1));
  return {1.L * at[0] / order, 1.L * at[1] / order, 1.L * at[2] / order};
}

Part make_part(const ElementType& type, int corner) {
  const ShapeFunctions functions(type);
  Part part{pieces_at(type, corner), {}};
  for (int local = 0; local < power(type.order + 1, type.dimension()); ++local) {
    const ReferencePoint in_part = lattice_place(type.order, local);
    ReferencePoint in_element{};
    for (std::size_t vertex = 0; vertex < part.around.size(); ++vertex) {
      long double weight = 1.L / part.around[vertex].size();
      for (int d = 0; d < type.dimension(); ++d)
        weight *= (vertex >> d & 1) != 0 ? in_part[d] : 1 - in_part[d];
      for (const int other : part.around[vertex])
        for (int d = 0; d < 3; ++d)
          in_element[d] += weight * functions.place_of(other)[d];
    }
    part.nodes.push_back(functions.at(in_element));
  }
  return part;
}

// Where a quadrilateral's or hexahedron's nodes go in a cell, and how to make those that it lacks.
struct TensorLayout {
  std::vector<int> places;
  std::map<int, Weights> missing;

  explicit TensorLayout(const ElementType& type) {
    const int n = type.order + 1;
    for (const LatticePoint& at : node_lattice(type))
      places.push_back(at[0] + n * (at[1] + n * at[2]));
    const ShapeFunctions functions(type);
    for (int local = 0; !type.complete && local < power(n, type.dimension()); ++local)
      if (std::find(places.begin(), places.end(), local) == places.end())
        missing[local] = functions.at(lattice_place(type.order, local));
  }
};

bool is_tensor(const MeshElement& element) {
  return element.type->n_corners() == 1 << element.type->dimension();
}

class CellBuilder {
public:
  CellBuilder(const MeshFile& file, CurvedCells& cells) : file_(file), cells_(cells) {}

  void add_whole(const MeshElement& element) { add(element, tensor_nodes(element)); }
  void add_split(const MeshElement& element);

private:
  void add(const MeshElement& element, const std::vector<int>& nodes) {
    cells_.cell_nodes.insert(cells_.cell_nodes.end(), nodes.begin(), nodes.end());
    cells_.sources.push_back({element.number, element.line});
  }
  int add_node(const MeshElement& element, const Weights& weights);
  int add_centre(const MeshElement& element, const std::vector<int>& corners,
                 const Weights& weights);
  std::vector<int> tensor_nodes(const MeshElement& element);
  int shared_centre(const MeshElement& element, const std::vector<int>& corners,
                    const Weights& weights);

  const MeshFile& file_;
  CurvedCells& cells_;
  std::map<const ElementType*, TensorLayout> layouts_;
  std::map<const ElementType*, std::vector<Part>> parts_;
  std::map<FaceKey, int> centres_; ///< of edges and faces
};

int CellBuilder::add_node(const MeshElement& element, const Weights& weights) {
  const int* listed = file_.nodes_of(element);
  const Point base = file_.nodes[listed[0]];
  Point& place = cells_.nodes.emplace_back();
  for (int d = 0; d < cells_.dimension; ++d) {
    long double offset = 0;
    for (std::size_t node = 1; node < weights.size(); ++node)
      offset += weights[node] * (static_cast<long double>(file_.nodes[listed[node]][d]) - base[d]);
    place[d] = static_cast<double>(base[d] + offset);
  }
  return static_cast<int>(cells_.nodes.size()) - 1;
}

int CellBuilder::add_centre(const MeshElement& element, const std::vector<int>& corners,
                            const Weights& weights) {
  const int node = add_node(element, weights);
  if (cells_.order > 1) {
    Point sum{};
    for (const int corner : corners)
      sum = sum + file_.nodes[file_.nodes_of(element)[corner]];
    cells_.straight_places[node] = 1. / static_cast<double>(corners.size()) * sum;
  }
  return node;
}

std::vector<int> CellBuilder::tensor_nodes(const MeshElement& element) {
  const TensorLayout& layout = layouts_.try_emplace(element.type, *element.type).first->second;
  std::vector<int> nodes(cells_.nodes_per_cell());
  const int* listed = file_.nodes_of(element);
  for (const int local : layout.places)
    nodes[local] = *listed++;
  for (const auto& [local, weights] : layout.missing)
    nodes[local] = add_node(element, weights);
  return nodes;
}

int CellBuilder::shared_centre(const MeshElement& element, const std::vector<int>& corners,
                               const Weights& weights) {
  const auto [entry, is_new] =
      centres_.try_emplace(make_face_key(corner_nodes(file_, element, corners).data(), 4));
  if (is_new) {
    entry->second = add_centre(element, corners, weights);
    if (cells_.dimension == 2 || corners.size() > 2)
      cells_.split_faces[entry->second] = entry->first;
  }
  return entry->second;
}

void CellBuilder::add_split(const MeshElement& element) {
  std::vector<Part>& parts = parts_[element.type];
  for (int corner = static_cast<int>(parts.size()); corner < element.type->n_corners(); ++corner)
    parts.push_back(make_part(*element.type, corner));
  if (element.type->shape == Shape::quadrilateral)
    tensor_nodes(element); // the checksum counts the nodes that complete it

  const int centre = add_centre(element, parts[0].around.back(), parts[0].nodes.back());
  for (const Part& part : parts) {
    std::vector<int> nodes(part.nodes.size(), -1);
    nodes.front() = file_.nodes_of(element)[part.around[0][0]];
    nodes.back() = centre;
    for (int vertex = 1; vertex + 1 < 1 << cells_.dimension; ++vertex) {
      const int local = cells_.local_corner(vertex);
      nodes[local] = shared_centre(element, part.around[vertex], part.nodes[local]);
    }
    for (std::size_t local = 0; local < nodes.size(); ++local)
      if (nodes[local] < 0)
        nodes[local] = add_node(element, part.nodes[local]);
    add(element, nodes);
  }
}

} // namespace

CurvedCells extract_cells(const MeshFile& file, std::vector<Complaint>& notices) {
  const int dimension = file.dimension();
  const std::vector<MeshElement> elements = file.elements_of(dimension);
  CurvedCells cells{file.path, dimension, elements.front().type->order, file.nodes, {}, {}, {}, {}};
  const bool split = !std::all_of(elements.begin(), elements.end(), is_tensor);

  double n_nodes = static_cast<double>(file.nodes.size());
  for (const MeshElement& element : elements)
    n_nodes += split ? cells.nodes_per_cell() * element.type->n_corners()
                     : cells.nodes_per_cell() - element.type->n_nodes;
  if (n_nodes > std::numeric_limits<int>::max())
    throw InputFault({file.path, 0, ""},
                     "the cells made of " + list_elements(elements) + " would have over 2e9 nodes",
                     "Save a coarser mesh and use Refinements");

  CellBuilder builder(file, cells);
  for (const MeshElement& element : elements)
    split ? builder.add_split(element) : builder.add_whole(element);
  if (split)
    notices.push_back(
        {{file.path, 0, ""},
         "the mesh has " + list_elements(elements) + ", which were split into " +
             count_text(cells.size(), dimension == 2 ? Shape::quadrilateral : Shape::hexahedron) +
             " of the same geometry",
         dimension == 2 ? "For fewer and better cells, set Mesh.RecombineAll = 1 in Gmsh"
                        : "A mesh of hexahedra alone has fewer and better cells"});
  return cells;
}

} // namespace nsfr
