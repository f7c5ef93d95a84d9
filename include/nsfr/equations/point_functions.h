// A user's own equation without its types, and the identities that it must satisfy.
#pragma once

#include <string>
#include <vector>

#include "nsfr/base/point.h"
#include "nsfr/equations/equation_info.h"

namespace nsfr {

/// `w`, `a` and `b` are primitive states, `u` is a conserved one, and `v` are entropy variables.
class PointFunctions {
public:
  using Values = std::vector<double>;

  virtual ~PointFunctions() = default;

  virtual Values to_conserved(const Values& w) const = 0;
  virtual Values to_primitive(const Values& u) const = 0;
  virtual double entropy(const Values& w) const = 0;
  virtual Values entropy_variables(const Values& w) const = 0;
  virtual Values primitive_of(const Values& v) const = 0;
  virtual Values flux(const Values& a, const Values& b, const Point& normal) const = 0;
  /// Zero if the equation has none.
  virtual Values nonconservative_flux(const Values& a, const Values& b,
                                      const Point& normal) const = 0;
  virtual double wave_speed(const Values& w, const Point& normal) const = 0;
};

struct IdentityResult {
  bool holds() const { return error <= tolerance; }
  /// Says what fails, by how much, and at which states.
  std::string failure() const;

  std::string identity;
  double tolerance = 0;
  double error = 0;  ///< the largest, relative to the size of the identity's terms
  std::string where; ///< the variable and states that gave it
};

/// On seeded random states, for an equation that has user_functions.
std::vector<IdentityResult> check_identities(const EquationInfo& equation);

} // namespace nsfr
