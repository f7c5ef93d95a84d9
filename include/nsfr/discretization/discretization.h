// A problem on a distributed mesh, as the time loop and the output see it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "nsfr/discretization/ode_system.h"
#include "nsfr/discretization/problem.h"
#include "nsfr/mesh/forest/mesh.h"

namespace nsfr {

struct NamedValue {
  std::string name;
  double value = 0;
};

/// What the fluid does to the boundary at one face node.
struct BoundarySample {
  Point place{};
  Point normal{}; ///< of unit length, out of the fluid
  double area = 0;
  Point inviscid_traction{}; ///< the numerical momentum flux: at a wall, pressure times normal
  Point viscous_traction{};
};

struct DiscretizationSummary {
  std::string kernel; ///< "tuned", "matrix-strong" or "matrix-weak"
  int simd_width = 1;
  double volume = 0;
  std::uint64_t curved_cells = 0;
  std::vector<std::string> boundary_types; ///< for each of Mesh::boundaries()
};

/// "Cell values" are those at the tensor product of LineScheme::state_rule()'s nodes, stored
/// [z][y][x][component]. `cell` is an index into mesh().cells().
class Discretization : public OdeSystem {
public:
  virtual const Problem& problem() const = 0;
  virtual const Mesh& mesh() const = 0;
  virtual const DiscretizationSummary& summary() const = 0;

  /// Collective.
  virtual StateVector initial_state() = 0;

  /// The conserved variables' cell values.
  virtual std::vector<double> read_cell(const StateVector& u, int cell) const = 0;
  /// Collective: sets every cell of this rank to `values_of(cell)`, which must not communicate.
  virtual StateVector make_state(const std::function<std::vector<double>(int)>& values_of) = 0;

  /// The places of the tensor product of `nodes`, on the cell as the scheme sees it: the
  /// polynomial of degree p through its Lobatto nodes.
  virtual std::vector<Point> cell_points(int cell, const std::vector<double>& nodes) const = 0;
  /// The determinant of that map at the same places.
  virtual std::vector<double> cell_jacobians(int cell, const std::vector<double>& nodes) const = 0;

  /// For one node.
  virtual void to_conserved(const double* primitive, double* conserved) const = 0;
  virtual void to_primitive(const double* conserved, double* primitive) const = 0;
  /// The components of EquationInfo::output_fields as cell values.
  virtual std::vector<double> output_values(const StateVector& u, int cell) const = 0;
  /// Collective: the share of the subcell scheme in each of this rank's cells.
  virtual std::vector<double> blending_factors(const StateVector& u) = 0;

  /// Collective: the columns of the history after step, time and dt, without the forces.
  virtual std::vector<NamedValue> diagnostics(double time, const StateVector& u) = 0;
  /// Collective: this rank's face nodes on a boundary, for a law with momentum.
  virtual std::vector<BoundarySample> boundary_samples(double time, const StateVector& u,
                                                       int boundary) = 0;
};

/// Collective. Every rank throws the same error.
std::unique_ptr<Discretization> make_discretization(const Problem& problem,
                                                    const Communicator& communicator);

} // namespace nsfr
