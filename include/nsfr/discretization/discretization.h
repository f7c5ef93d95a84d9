// A problem on a distributed mesh. Only the run sees all of it: the time steps get an OdeSystem,
// the files a NodalSpace, and the history its Gauges.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "nsfr/discretization/gauges.h"
#include "nsfr/discretization/nodal_space.h"
#include "nsfr/discretization/ode_system.h"
#include "nsfr/mesh/forest/cell_records.h"

namespace nsfr {

struct DiscretizationSummary {
  std::string kernel; ///< "tuned", "matrix-strong" or "matrix-weak"
  int simd_width = 1;
  double volume = 0;
  std::uint64_t skewed_cells = 0;          ///< that are no parallelograms
  std::uint64_t curved_cells = 0;          ///< that have a bent edge
  std::vector<std::string> boundary_types; ///< for each of Mesh::boundaries()
};

/// Every call but summary() is collective.
class Discretization : public OdeSystem, public NodalSpace, public Gauges {
public:
  virtual const DiscretizationSummary& summary() const = 0;

  /// From Fields/Initial. It needs no rebuild() after a change of the mesh.
  virtual CellRecords initial_values() const = 0;
  virtual StateVector initial_state() = 0;
  /// Limits a state that was set node by node, if the scheme could not start from it otherwise.
  virtual void make_startable(StateVector& u) = 0;
  /// Shifts the velocity of a state from elsewhere to the case's Bulk velocity, if it has one.
  virtual void impose_bulk_velocity(StateVector& u) = 0;

  /// Call when the steps begin. It gives outlets without Initial or State their backflow: from
  /// `memory`, or else from `u`, and then adds it to `memory` for the checkpoints.
  virtual void settle_backflow(const StateVector& u, std::map<std::string, double>& memory) = 0;

  /// What was wrong with the user's formulas at `time`, or at any time up to `latest` for which
  /// they have been evaluated.
  virtual std::optional<std::string> formula_fault(double time, double latest) = 0;

  /// After a change, little but rebuild() may be called.
  virtual Mesh& editable_mesh() = 0;
  /// Builds the batches, metric terms and traces again, from the mesh as deal.II now holds it.
  /// The steps must then begin anew, with a new stepper. A vector stays valid if no cell has
  /// changed.
  virtual void rebuild() = 0;
};

/// Collective. Every rank throws the same error.
std::unique_ptr<Discretization> make_discretization(const Problem& problem,
                                                    const Communicator& communicator);

} // namespace nsfr
