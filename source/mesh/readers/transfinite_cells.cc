#include "mesh/readers/transfinite_cells.h"

#include <algorithm>

#include "nsfr/mesh/cells/topology.h"

namespace nsfr {
namespace {

// From corners counted with x fastest to corners counted around the bottom and the top.
int listed_corner(int vertex) {
  return vertex ^ (vertex >> 1 & 1);
}

} // namespace

TransfiniteCells::TransfiniteCells(MeshFile& file, int dimension, int order)
    : file_(file),
      dimension_(dimension),
      order_(order),
      type_(element_type(dimension == 2 ? Shape::quadrilateral : Shape::hexahedron, order)),
      lattice_(node_lattice(*type_)) {}

LatticePoint TransfiniteCells::lattice_point(int local) const {
  const int n = order_ + 1;
  return {local % n, local / n % n, local / n / n};
}

int TransfiniteCells::add_node(const Point& place) {
  file_.nodes.push_back(place);
  return static_cast<int>(file_.nodes.size()) - 1;
}

// For a point on a corner, an edge or a face. Every cell counts the nodes of these alike: from the
// corner with the lowest index, and first towards the lower of its neighbours.
int& TransfiniteCells::node_at(const MeshElement& cell, const LatticePoint& at) {
  const auto corner = [&](int vertex) -> int& {
    return file_.element_nodes[cell.first_node + listed_corner(vertex)];
  };
  int origin = 0;
  std::vector<int> axes;
  for (int d = 0; d < dimension_; ++d)
    if (at[d] == order_)
      origin |= 1 << d;
    else if (at[d] > 0)
      axes.push_back(d);
  if (axes.empty())
    return corner(origin);

  const int first = 1 << axes.front();
  const int second = 1 << axes.back();
  const std::array<int, 4> vertices{origin, origin | first, origin | second,
                                    origin | first | second};
  std::array<int, 4> corners{};
  std::transform(vertices.begin(), vertices.end(), corners.begin(), corner);
  origin = vertices[std::min_element(corners.begin(), corners.end()) - corners.begin()];
  if (corner(origin ^ first) > corner(origin ^ second))
    std::swap(axes.front(), axes.back());
  int index = 0;
  for (const int d : axes)
    index = index * (order_ - 1) + ((origin >> d & 1) != 0 ? order_ - at[d] : at[d]) - 1;

  std::vector<int>& nodes =
      shared_nodes_[make_face_key(corners.data(), 2 * static_cast<int>(axes.size()))];
  nodes.resize(power(order_ - 1, static_cast<int>(axes.size())), -1);
  return nodes[index];
}

bool TransfiniteCells::set_face(const MeshElement& cell, int face,
                                const std::vector<Point>& points) {
  const double tolerance = 1e-3 * norm(points.back() - points.front());
  const std::vector<int> locals = nodes_of_face(dimension_, order_ + 1, face);
  for (std::size_t i = 0; i < locals.size(); ++i)
    if (int& node = node_at(cell, lattice_point(locals[i])); node < 0)
      node = add_node(points[i]);
    else if (norm(file_.nodes[node] - points[i]) > tolerance)
      return false;
  return true;
}

// Gordon and Hall's formula. Along each direction in which the point is not at an end, it may stay
// or go to either end; the terms are all the ways in which it does not stay in all.
Point TransfiniteCells::blend(const std::vector<int>& nodes, const LatticePoint& at) const {
  const Point base = file_.nodes[nodes[0]];
  Point offset{};
  for (int way = 1; way < power(3, dimension_); ++way) {
    double weight = -1;
    int source = 0;
    for (int d = 0; d < dimension_; ++d) {
      const int move = way / power(3, d) % 3;
      const int i = move == 0 ? at[d] : (move - 1) * order_;
      if (move > 0)
        weight *= at[d] % order_ == 0 ? 0 : std::abs(i - at[d]) / static_cast<double>(order_) - 1;
      source += i * power(order_ + 1, d);
    }
    if (weight != 0)
      offset = offset + weight * (file_.nodes[nodes[source]] - base);
  }
  return base + offset;
}

void TransfiniteCells::raise(MeshElement& cell) {
  std::vector<int> by_place(lattice_.size());
  std::vector<int> listed;
  // Our order has edges before faces, and these before the inside.
  for (const LatticePoint& at : lattice_) {
    const bool is_inside =
        std::all_of(at.begin(), at.begin() + dimension_, [&](int i) { return i % order_ != 0; });
    int own = -1;
    int& node = is_inside ? own : node_at(cell, at);
    if (node < 0)
      node = add_node(blend(by_place, at));
    by_place[at[0] + (order_ + 1) * (at[1] + (order_ + 1) * at[2])] = node;
    listed.push_back(node);
  }
  file_.set_nodes(cell, type_, listed);
}

} // namespace nsfr
