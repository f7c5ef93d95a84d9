// What an outlet must know of its flow as a whole, to say what flows back in.
//
// Gas that enters keeps the outlet's static pressure up to some speed, and pays with pressure for
// more. That speed follows the outlet's mean inflow. So a duct that is driven backwards keeps its
// pressure, while a narrow jet, which would otherwise feed itself, dies away.
#pragma once

#include <map>

#include "discretization/boundary_data.h"
#include "nsfr/discretization/state_vector.h"

namespace nsfr {

/// Every call but the constructor's is collective.
class Outlets {
public:
  Outlets(const Problem& problem, const CellBatches& cells, BoundaryData& boundaries,
          const Communicator& communicator);

  /// The boundaries' data, with those of the outlets adjusted to `u`. Allocates nothing.
  ConstView<double> data_for(double time, const StateVector& u);

  /// An outlet whose case has no formulas for its backflow takes the mean state that it has at the
  /// start. That comes from `memory`, or else from `u`, and is then added to `memory`.
  void settle_backflow(const StateVector& u, std::map<std::string, double>& memory);

private:
  struct Outlet {
    int boundary;
    const OutletRule* rule;
    std::vector<std::size_t> slots;
    std::vector<double> settled_backflow; ///< primitive variables, or empty
  };

  /// Calls `work(number of the boundary node, primitive variables at the state's nearest node)`.
  template <typename Work>
  void for_each_node(const Outlet& outlet, const StateVector& u, const Work& work);
  void adjust(const Outlet& outlet, double mean_inflow);

  const Problem& problem_;
  const CellBatches& cells_;
  BoundaryData& boundaries_;
  Communicator communicator_;
  std::vector<Outlet> outlets_;
  std::vector<int> nearest_nodes_; ///< of the state, as [face][face node]
  std::vector<double> sums_;       ///< each outlet's inflow and area
  std::vector<double> inside_;
  AlignedVector<double> data_;
};

} // namespace nsfr
