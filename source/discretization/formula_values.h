// Where the user's formulas are evaluated, and which of their values no run can use.
#pragma once

#include <optional>
#include <vector>

#include "nsfr/base/formula.h"
#include "nsfr/equations/equation_info.h"

namespace nsfr {

/// What the values of some formulas must be like, besides finite.
struct ValueRules {
  /// For primitive variables.
  explicit ValueRules(const EquationInfo& equation)
      : names(equation.primitive),
        positive(equation.positive_primitives),
        positive_remedy(equation.positive_remedy) {}
  ValueRules(std::vector<std::string> value_names, std::vector<int> positive_values)
      : names(std::move(value_names)), positive(std::move(positive_values)) {}

  /// The first of one place's values that breaks the rules, or -1.
  int first_unusable(const double* values) const;
  /// Of values that have one.
  Complaint complain(const double* values, const std::string& place, const Origin& origin) const;

  std::vector<std::string> names;
  std::vector<int> positive;
  std::string positive_remedy = EquationInfo().positive_remedy;
};

/// The earliest time at which a formula has given a value that cannot be used.
struct FormulaFault {
  double time = 0;
  Complaint complaint;
};

/// The first if both are of one time.
inline std::optional<FormulaFault> earlier(const std::optional<FormulaFault>& a,
                                           const std::optional<FormulaFault>& b) {
  return b && !(a && a->time <= b->time) ? b : a;
}

/// "(0.5, 0.25) at t = 2", for messages. The time is left out at 0.
std::string describe_moment(const Point& place, int dimension, double time);

/// The nodes of one cell or face, at which to evaluate `formulas`. Where the formulas jump on a
/// node, it is moved a hair's breadth towards `centre`, and so gets the value of its own side.
std::vector<Point> on_own_side(const Formulas& formulas, std::vector<Point> places,
                               const Point& centre, bool at_start_only);

} // namespace nsfr
