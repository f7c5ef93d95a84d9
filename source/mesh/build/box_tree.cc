#include "mesh/build/box_tree.h"

// Boost.Geometry 1.74 includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <algorithm>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace nsfr {
namespace {

namespace geometry = boost::geometry;
using Corner = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Entry = std::pair<geometry::model::box<Corner>, int>;

geometry::model::box<Corner> to_box(const Bounds& bounds) {
  return {{bounds.lower[0], bounds.lower[1], bounds.lower[2]},
          {bounds.upper[0], bounds.upper[1], bounds.upper[2]}};
}

} // namespace

Bounds& Bounds::add(const Point& point, double radius) {
  for (int d = 0; d < 3; ++d) {
    lower[d] = std::min(lower[d], point[d] - radius);
    upper[d] = std::max(upper[d], point[d] + radius);
  }
  return *this;
}

bool Bounds::meets(const Bounds& other) const {
  for (int d = 0; d < 3; ++d)
    if (lower[d] > other.upper[d] || upper[d] < other.lower[d])
      return false;
  return true;
}

struct BoxTree::Index {
  geometry::index::rtree<Entry, geometry::index::linear<16>> tree;
};

BoxTree::BoxTree(const std::vector<Bounds>& boxes) {
  std::vector<Entry> entries;
  entries.reserve(boxes.size());
  for (const Bounds& box : boxes)
    entries.emplace_back(to_box(box), static_cast<int>(entries.size()));
  index_ = std::make_unique<Index>(Index{{entries.begin(), entries.end()}});
}

BoxTree::~BoxTree() = default;

std::vector<int> BoxTree::meeting(const Bounds& region) const {
  std::vector<int> found;
  const auto keep = [&](const Entry& entry) { found.push_back(entry.second); };
  index_->tree.query(geometry::index::intersects(to_box(region)),
                     boost::make_function_output_iterator(keep));
  return found;
}

} // namespace nsfr
