#include "mesh/forest/cell_shapes.h"

#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {
namespace {

int count_bits(unsigned bits) {
  return static_cast<int>(std::bitset<3>(bits).count());
}

} // namespace

int part_between(int dimension, int corner, int other_corner) {
  int part = 0;
  for (int d = 0; d < dimension; ++d)
    part += ((corner >> d & 1) + (other_corner >> d & 1)) * power(3, d);
  return part;
}

CellShapes::CellShapes(const MeshSettings& settings, int degree)
    : settings_(settings),
      tree_(settings.tree()),
      nodes_(quadrature_rule(Quadrature::lobatto, degree + 1).nodes),
      is_exact_(settings.mapping.empty() && settings.source->order() <= degree) {}

std::vector<Point> CellShapes::of(CellId cell, const Ties& ties) const {
  if (is_exact_ || tree_.is_root(cell))
    return settings_.points(cell, nodes_);
  if (settings_.keeps_root_shapes) {
    if (std::exchange(last_root_, tree_.root(cell)) != tree_.root(cell))
      last_root_shape_ = settings_.points(tree_.root(cell), nodes_);
    return cut(last_root_shape_, tree_.within_root(cell));
  }
  std::vector<Point> shape = settings_.points(cell, nodes_);
  // The parent shares the coarser cell's nodes on the face or edge where the two meet. Those are
  // true places, since cells that touch differ by one level at most.
  if (ties.any()) {
    const Subcell half{1, unflatten(tree_.child_number(cell), {2, 2, 2})};
    tie(ties, cut(settings_.points(tree_.parent(cell), nodes_), half), shape);
  }
  return shape;
}

std::vector<Point> CellShapes::cut(const std::vector<Point>& shape, const Subcell& part) const {
  return CellMap(settings_.dimension, static_cast<int>(nodes_.size()) - 1, shape).shape_of(part);
}

int CellShapes::position(int node, int direction) const {
  const int n = static_cast<int>(nodes_.size());
  return node / power(n, direction) % n;
}

unsigned CellShapes::inner_directions(int node) const {
  unsigned bits = 0;
  for (int d = 0; d < settings_.dimension; ++d)
    if (const int i = position(node, d); i > 0 && i + 1 < static_cast<int>(nodes_.size()))
      bits |= 1U << d;
  return bits;
}

Point CellShapes::move_from_rim(const std::vector<Point>& moves, int node) const {
  const int n = static_cast<int>(nodes_.size());
  const unsigned inner = inner_directions(node);
  Point sum{};
  for (unsigned blended = inner; blended > 0; blended = (blended - 1) & inner)
    for (unsigned ends = 0; ends <= blended; ++ends) {
      if ((ends & ~blended) != 0)
        continue;
      double weight = count_bits(blended) % 2 == 1 ? 1 : -1;
      int on_rim = node;
      for (int d = 0; d < settings_.dimension; ++d)
        if ((blended >> d & 1) != 0) {
          const int end = static_cast<int>(ends >> d & 1);
          weight *= (1 + (2 * end - 1) * nodes_[position(node, d)]) / 2;
          on_rim += (end * (n - 1) - position(node, d)) * power(n, d);
        }
      sum = sum + weight * moves[on_rim];
    }
  return sum;
}

void CellShapes::tie(const Ties& ties, const std::vector<Point>& coarser,
                     std::vector<Point>& shape) const {
  const int dimension = settings_.dimension;
  const auto is_tied = [&](int node) {
    for (unsigned widened = 0; widened < 1U << dimension; ++widened) {
      int part = 0;
      for (int d = 0; d < dimension; ++d) {
        const bool is_inside = ((inner_directions(node) | widened) >> d & 1) != 0;
        part += (is_inside ? 1 : position(node, d) == 0 ? 0 : 2) * power(3, d);
      }
      if (ties[part])
        return true;
    }
    return false;
  };
  // Corners, then edges, then faces: so a part moves alike in all the cells that share it.
  std::vector<Point> moves(shape.size());
  for (int n_inner = 0; n_inner <= dimension; ++n_inner)
    for (int node = 0; node < static_cast<int>(shape.size()); ++node)
      if (count_bits(inner_directions(node)) == n_inner)
        moves[node] = is_tied(node) ? coarser[node] - shape[node] : move_from_rim(moves, node);
  for (std::size_t node = 0; node < shape.size(); ++node)
    shape[node] = shape[node] + moves[node];
}

} // namespace nsfr
