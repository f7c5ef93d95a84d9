// The user's formulas of place and time.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "nsfr/base/error.h"
#include "nsfr/base/point.h"

namespace nsfr {

using Constants = std::map<std::string, double>;

/// The finite value of an expression in numbers, pi and `constants`. Throws InputFault.
double evaluate_constant(const std::string& text, const Constants& constants = {});

/// Formulas in x, y, z and t, separated by semicolons. Parsed once; copies are cheap.
class Formulas {
public:
  Formulas() = default;
  /// Throws InputFault, which gives the column of the fault. The formulas may also use the
  /// variables that `state` names, unless a constant has the same name. Only a FormulaField can set
  /// those.
  Formulas(const std::string& text, const Constants& constants, const Origin& origin,
           const std::vector<std::string>& state = {});

  int size() const;
  bool empty() const { return size() == 0; }
  bool depends_on_time() const;
  bool depends_on_state() const;
  /// Of each formula by each variable of the state, as [formula][variable].
  Formulas derivatives() const;
  /// Whether they compare or round anything that depends on the place.
  bool may_jump() const;
  const Origin& origin() const { return origin_; }

  /// Writes size() values. Allocates nothing. Copies share their workspace, so use one thread.
  void evaluate(const Point& place, double time, double* values) const;

private:
  friend class FormulaField;
  struct Parsed;
  std::shared_ptr<Parsed> parsed_;
  Origin origin_;
};

} // namespace nsfr
