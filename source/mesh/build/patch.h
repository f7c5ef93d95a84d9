// The shape of one cell of a file, or of one of its faces, for questions about single points.
#pragma once

#include <vector>

#include "mesh/build/box_tree.h"
#include "mesh/build/face_matching.h"

namespace nsfr {

/// Coordinates, named `at`, are the cell's own and run from 0 to 1.
class Patch {
public:
  Patch(const CurvedCells& cells, int cell);
  Patch(const CurvedCells& cells, Face face);

  Point place(const Point& at) const { return evaluate(at).offset + node(0, 0, 0); }
  /// The coordinates of `target`, or of a point of the patch close to it.
  Point approach(const Point& target) const { return search(target).at; }
  Point nearest(const Point& target) const { return place(approach(target)); }
  /// For a cell only.
  bool contains(const Point& target) const { return search(target).arrived; }

  std::vector<Point> nodes() const;
  /// How far the patch may stray, between its nodes, from the straight lines that join them.
  double bulge() const;
  Bounds bounds(double margin) const;

private:
  struct Value {
    Point offset{}; ///< from the first node, so that no digits are lost far from the origin
    std::array<Point, 3> tangents{};
  };
  struct Search {
    Point at{};
    bool arrived = false;
  };

  const Point& node(int i, int j, int k) const {
    return cells_.nodes[first_[i + stride_ * (j + stride_ * k)]];
  }
  Value evaluate(const Point& at) const;
  Search search(const Point& target) const;

  const CurvedCells& cells_;
  const int* first_;
  int stride_;
  std::array<int, 3> extents_{1, 1, 1};
  int face_ = -1;
};

/// The points x with dot(x - anchor, normal) <= 0.
struct HalfSpace {
  Point anchor{};
  Point normal{};

  double height(const Point& point) const { return dot(point - anchor, normal); }
};

/// Corners in their order around it. With two it is a line, and with one a point.
using Polygon = std::vector<Point>;

/// The part of a convex polygon that is in all the half-spaces, once each has grown by `margin`.
Polygon clip(Polygon polygon, const std::vector<HalfSpace>& spaces, double margin);
Point middle(const Polygon& polygon);
double diameter(const Polygon& polygon);

} // namespace nsfr
