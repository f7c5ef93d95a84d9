// The system du/dt = f(t, u), as a time integrator sees it. Every call is collective.
#pragma once

#include <memory>
#include <string>

#include "nsfr/base/point.h"
#include "nsfr/discretization/local_steps.h"
#include "nsfr/discretization/state_vector.h"
#include "nsfr/operators/line_operators.h"
#include "nsfr/operators/linear_flux.h"

namespace nsfr {

class Linearization;

/// k = a k + dt f(time, u), then u += b k. With a = 0, k is not read.
struct LowStorageStage {
  double time = 0;
  double dt = 0;
  double a = 0;
  double b = 0;
  bool last = false; ///< also survey the new u while it is in cache
};

struct Survey {
  /// The largest Σ_k a_k / h_k: wave speed over cell width, summed over directions.
  double wave_rate = 0;
  /// The largest Σ_k ν / h_k², with ν the largest diffusivity.
  double diffusion_rate = 0;
  /// With shock capturing: the largest product of a cell's wave rate and its trouble, from 0 to 1.
  double troubled_rate = 0;
  /// How fast the sources change with the state: the largest eigenvalue of their Jacobian.
  double source_rate = 0;
  /// False if a value is not finite, or one such as density is not positive.
  bool admissible = true;
  Point place{}; ///< of a node that is not admissible
};

struct OdeTraits {
  LineScheme scheme;
  LinearFlux flux = LinearFlux::upwind;
  int dimension = 1;
  std::string positive_variables; ///< "density or pressure", for messages; empty if there are none
  bool quadratic_entropy = true;
  bool forced = false;  ///< sources or boundary data can set a state at rest in motion
  bool limited = false; ///< shock capturing is on
};

class OdeSystem {
public:
  virtual ~OdeSystem() = default;

  virtual const OdeTraits& traits() const = 0;
  virtual StateVector make_vector() const = 0;

  virtual void rate(double time, const StateVector& u, StateVector& dudt) = 0;
  /// As rate(). Returns the rate of entropy(u) that the scheme guarantees, from the residual.
  virtual double rate_and_entropy_rate(double time, const StateVector& u, StateVector& dudt) = 0;
  /// One pass over memory, limit() included.
  virtual void advance(const LowStorageStage& stage, StateVector& u, StateVector& k) = 0;
  /// Restores positivity after a stage. Does nothing unless traits().limited.
  virtual void limit(StateVector& u) = 0;

  /// The wave rate includes the boundary data at `time`. Cheap after a `last` stage.
  virtual Survey survey(double time, const StateVector& u) = 0;

  /// ½ uᵀ N u for a quadratic entropy, else the integral of the entropy function.
  virtual double entropy(const StateVector& u) = 0;
  /// The derivative of entropy() at u along `direction`: uᵀ N direction if it is quadratic.
  virtual double entropy_slope(const StateVector& u, const StateVector& direction) = 0;
  /// The root mean square of `error`, each variable relative to its size in u; free of units.
  /// Infinite if u is zero everywhere and the error is not. Cells with a shock do not count.
  virtual double relative_error(const StateVector& error, const StateVector& u) = 0;

  /// For the implicit integrators. It must not outlive the system.
  virtual std::unique_ptr<Linearization> make_linearization() = 0;
  /// Likewise. Null unless the system has cells.
  virtual std::unique_ptr<LocalSteps> make_local_steps() { return nullptr; }
  /// The same equations on the same cells, with the correction dg. It must not outlive this system
  /// or its cells. Null if the case cannot be set up at that degree.
  virtual std::unique_ptr<OdeSystem> at_lower_degree(int /*degree*/) { return nullptr; }
  /// Interpolates the state `u` of a system that differs from this one in its degree.
  virtual StateVector interpolate(const OdeSystem& /*other*/, const StateVector& u) { return u; }
};

} // namespace nsfr
