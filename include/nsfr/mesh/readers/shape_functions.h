// The polynomials that give the shape of an element from its nodes.
#pragma once

#include "nsfr/mesh/readers/element_types.h"

namespace nsfr {

/// From 0 to 1 along each of an element's axes. In extended precision, so that two elements give
/// the same doubles on the face between them.
using ReferencePoint = std::array<long double, 3>;

/// Of any element but a pyramid. An incomplete one blends the curves of its edges.
class ShapeFunctions {
public:
  explicit ShapeFunctions(const ElementType& type);

  ReferencePoint place_of(int node) const;
  /// The weight of each node in the place of that point.
  std::vector<long double> at(const ReferencePoint& point) const;

private:
  /// Each is 0 on one face and grows to `whole` at the corners that are furthest from it.
  template <typename Number>
  std::vector<Number> barycentric(const std::array<Number, 3>& point, Number whole) const;
  std::vector<long double> blend_edges(const std::vector<long double>& coordinates) const;

  const ElementType& type_;
  Lattice lattice_;
  std::vector<std::vector<int>> indices_; ///< each node's barycentric coordinates times the order
};

} // namespace nsfr
