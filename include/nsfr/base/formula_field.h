// Formulas bound to many fixed places, to be evaluated at one time after another.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "nsfr/base/formula.h"

namespace nsfr {

struct FormulaProgram;

/// What depends on the place alone is computed once, what depends on the time alone once for each
/// time, and the rest on SIMD blocks. A place's values do not depend on the other places. They are
/// those of Formulas::evaluate, but for the last digit of sin, cos, tanh, exp, log and ^.
class FormulaField {
public:
  /// A value that is NaN or infinite.
  struct Fault {
    int formula;
    Point place;
    double time;
  };

  /// Values are written as [group of `lanes` places][formula][lane], so one lane gives
  /// [place][formula]. The places must fill whole groups.
  FormulaField(const Formulas& formulas, const std::vector<Point>& places, int lanes = 1);
  FormulaField(FormulaField&&) noexcept;
  FormulaField& operator=(FormulaField&&) noexcept;
  ~FormulaField();

  /// How many doubles a field of these formulas keeps for each place.
  static int doubles_per_place(const Formulas& formulas);

  std::size_t n_places() const;
  Point place(std::size_t index) const;

  /// Writes the values at all places, and returns the first that is not finite. Allocates nothing.
  std::optional<Fault> evaluate(double time, double* values) {
    return evaluate(time, 0, n_places(), values);
  }
  /// The same for `count` places from `first` on, which must be whole groups.
  /// Formulas of the state need `state` at these places, laid out like the values, and a Simd's
  /// lanes.
  std::optional<Fault> evaluate(double time, std::size_t first, std::size_t count, double* values,
                                const double* state = nullptr);

private:
  static const FormulaProgram& program_of(const Formulas& formulas);

  class Machine;
  std::unique_ptr<Machine> machine_;
};

} // namespace nsfr
