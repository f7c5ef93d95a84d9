// Gives each node of a modelled wall its friction and heat flux, from the flow some way off.
#pragma once

#include "discretization/boundary_data.h"
#include "discretization/point_samples.h"

namespace nsfr {

/// Every call is collective.
class WallModels {
public:
  /// Throws an input error if most of a wall's samples would lie outside the mesh.
  WallModels(const Problem& problem, const Mesh& mesh, const CellBatches& cells,
             BoundaryData& boundaries);

  /// The boundaries' data, with those of the modelled walls made from `u`. Allocates nothing.
  ConstView<double> data_for(ConstView<double> given, const StateVector& u);

private:
  struct WallNode {
    int boundary;
    std::size_t number; ///< among the nodes of all boundary faces
    Point sample;
    Point far_side; ///< where the line of nodes from here leaves the wall's cell
  };

  void add_face(const BoundaryFace& face, std::size_t slot, const CellMap& map,
                ConstView<double> given);
  /// Returns whether any rank had such a sample.
  bool move_outside_samples(const Communicator& communicator);

  const Problem& problem_;
  const BoundaryData& boundaries_;
  const CellOperators& operators_;
  std::vector<WallNode> nodes_;
  std::optional<PointSamples> samples_;
  std::vector<double> distances_; ///< of the samples from the wall
  AlignedVector<double> data_;
};

} // namespace nsfr
