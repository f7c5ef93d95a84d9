// A conservation law with its settings, behind an interface that hides its types.
#pragma once

#include <memory>
#include <optional>

#include "nsfr/equations/law.h"
#include "nsfr/kernels/core/physics.h"

namespace nsfr {

struct Dual;

/// u_t + div(direction g(u)) = 0, for the matrix forms.
struct ScalarForm {
  Point direction;
  double split_weight;
  double (*value)(const double&); ///< g
  double (*slope)(const double&); ///< g'
};

class Model {
public:
  virtual ~Model() = default;

  virtual const EquationInfo& info() const = 0;
  virtual BoundaryCondition read_boundary(Section& section) const = 0;

  virtual void to_conserved(const double* primitive, double* conserved) const = 0;
  virtual void to_primitive(const double* conserved, double* primitive) const = 0;
  /// The same for arrays [node][variable].
  virtual void to_primitives(ConstView<Simd> conserved, View<Simd> primitive) const = 0;
  /// Moves a state to where the potential is higher by `rise`, as a fluid at rest would have it.
  virtual void lift(double rise, double* conserved) const = 0;
  /// The components of the output fields; `gradient` is [primitive variable][direction].
  virtual std::vector<double> output(const double* primitive, const double* gradient) const = 0;
  virtual double wave_speed(const double* conserved, const Point& normal) const = 0;

  virtual std::unique_ptr<Physics<Simd>> simd_physics() const = 0;
  virtual std::unique_ptr<Physics<Dual>> dual_physics() const = 0;
  /// Null for a law that has no kernel in single precision.
  virtual std::unique_ptr<Physics<SingleSimd>> single_precision_physics() const = 0;
  /// These two exist only for scalar laws.
  virtual std::unique_ptr<Physics<double>> single_lane_physics() const = 0;
  virtual std::optional<ScalarForm> scalar_form() const = 0;
};

} // namespace nsfr
