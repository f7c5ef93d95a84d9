// Finds which of many boxes reach into a region, in logarithmic time.
#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "nsfr/base/point.h"

namespace nsfr {

/// A box along the axes. It is empty until a point is added.
struct Bounds {
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  Point lower{infinity, infinity, infinity};
  Point upper{-infinity, -infinity, -infinity};

  /// Grows to hold everything within `radius` of `point`.
  Bounds& add(const Point& point, double radius = 0);
  bool meets(const Bounds& other) const;
  double diagonal() const { return norm(upper - lower); }
};

class BoxTree {
public:
  explicit BoxTree(const std::vector<Bounds>& boxes);
  ~BoxTree();
  BoxTree(const BoxTree&) = delete;
  BoxTree& operator=(const BoxTree&) = delete;

  /// The indices of the boxes that meet `region`.
  std::vector<int> meeting(const Bounds& region) const;

private:
  struct Index; // Boost.Geometry is slow to compile
  std::unique_ptr<Index> index_;
};

} // namespace nsfr
