// The exact Jacobian J = ∂f/∂u of the system du/dt = f(t, u), as products with it.
#pragma once

#include <vector>

#include "nsfr/base/communicator.h"
#include "nsfr/discretization/state_vector.h"

namespace nsfr {

/// The unknowns of one rank, when they are stored as [cell][node][variable].
struct CellGraph {
  int n_variables = 1;
  int cell_size = 1;
  /// A cell's rate depends on the cells up to this many faces away.
  int reach = 1;
  /// For each cell, the others of this rank with which it shares a face.
  std::vector<std::vector<int>> neighbours;

  int n_cells() const { return static_cast<int>(neighbours.size()); }
  std::size_t size() const { return neighbours.size() * cell_size; }
};

/// Arrays of doubles have the layout of graph().
class Linearization {
public:
  virtual ~Linearization() = default;

  virtual const Communicator& communicator() const = 0;
  virtual const CellGraph& graph() const = 0;
  virtual void to_cells(const StateVector& vector, double* values) const = 0;
  virtual void from_cells(const double* values, StateVector& vector) const = 0;

  /// Collective: the typical size of each variable in u.
  virtual std::vector<double> variable_sizes(const StateVector& u) const = 0;
  /// The two rates of Survey for each cell.
  virtual void survey_cells(const StateVector& u, std::vector<double>& wave_rates,
                            std::vector<double>& diffusion_rates) = 0;

  /// With shock capturing: the trouble that the sensor finds in each cell, and then in the copies
  /// of the last one that fill its batch. It ends any hold.
  virtual std::vector<double> sense_troubles(const StateVector& u) = 0;
  /// From now on the system and its Jacobian take these troubles, whatever the state. An empty list
  /// hands back to the sensor.
  virtual void hold_troubles(const std::vector<double>& troubles) = 0;

  /// Collective: sets the point at which J is taken.
  virtual void linearize(double time, const StateVector& u) = 0;
  /// Collective: product = J v. The two may be the same array.
  virtual void multiply(const double* v, double* product) = 0;
  /// The same with all that comes from other ranks held fixed, so it does not communicate.
  virtual void multiply_within_rank(const double* v, double* product) = 0;
};

} // namespace nsfr
