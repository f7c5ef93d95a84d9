// The state at fixed points, which may lie in any rank's cells.
#pragma once

#include <map>

#include "discretization/cell_batches.h"
#include "nsfr/discretization/state_vector.h"
#include "nsfr/mesh/forest/point_search.h"

namespace nsfr {

/// Each rank asks for points of its own. A point on a face belongs to the cell with the lowest id.
class PointSamples {
public:
  /// Collective.
  PointSamples(const Mesh& mesh, const CellBatches& cells, const std::vector<Point>& points);

  bool is_in_mesh(std::size_t point) const { return is_in_mesh_[point]; }
  /// Collective, and allocates nothing. The conserved variables, as [point][variable].
  ConstView<double> take(const StateVector& u);

private:
  /// The basis functions along one direction that are not zero at a point.
  struct Weights {
    int first = 0;
    std::vector<double> values{1};
  };
  /// A point in one of this rank's cells.
  struct Source {
    std::size_t offset; ///< of the cell's first value in a StateVector
    std::array<Weights, 3> weights;
  };
  /// What passes between this rank and one other, or itself.
  struct Link {
    std::vector<Source> sources;     ///< which the other asks for
    std::vector<std::size_t> points; ///< which the other supplies
    std::vector<double> outgoing, incoming;
  };

  Source source_at(const CellPlace& place) const;
  void search_all_ranks(const Mesh& mesh, const std::vector<Point>& points,
                        const std::vector<std::size_t>& unsettled);
  void interpolate(const Source& source, const StateVector& u, double* values) const;

  const CellBatches& cells_;
  Communicator communicator_;
  std::vector<double> nodes_; ///< of the state, on a line
  int n_variables_;
  std::map<int, Link> links_; ///< by rank
  std::vector<bool> is_in_mesh_;
  std::vector<double> values_;
  std::vector<MPI_Request> requests_;
};

} // namespace nsfr
