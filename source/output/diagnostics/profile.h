// The time averages, averaged also over the planes across one axis.
#pragma once

#include "nsfr/output/fields/averages.h"

namespace nsfr {

/// A station is a coordinate at which some cell has nodes. Every call is collective.
class Profile {
public:
  /// It is bad input unless the nodes of each cell lie in planes across the axis.
  Profile(const NodalSpace& space, int axis, const Origin& origin);

  /// The content of profile.csv. A stress is that about the mean of the whole plane.
  std::string table(const Averages& averages) const;

private:
  /// How one of this rank's cells lies along the axis.
  struct Layer {
    int direction;                   ///< the cell's own
    std::vector<double> coordinates; ///< of its Lobatto nodes
  };

  std::optional<Layer> layer_of(int cell) const;
  void find_stations();
  /// The ξ at which a cell has this coordinate.
  double reference_of(const Layer& layer, double coordinate) const;
  /// Calls `work(slot, area, values)` for this rank's points of each station's plane. The slot is
  /// twice the station's number just below the plane, and one more just above it.
  template <typename Work>
  void for_each_point(const CellFields::Group& fields, const Work& work) const;

  const NodalSpace& space_;
  int axis_;
  std::vector<double> lobatto_nodes_;
  double tolerance_ = 0; ///< within which two coordinates are one
  std::vector<Layer> layers_;
  std::vector<double> stations_;
};

} // namespace nsfr
