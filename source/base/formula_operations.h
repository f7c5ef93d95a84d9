// The operators and functions of formulas, each for one point and for a block of points.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

namespace nsfr {

/// The values of one argument on a block.
struct BlockOperand {
  const double* values = nullptr;
  int step = 1; ///< in Simds, from one to the next; 0 if one value fills one for all points
};

using BlockOperands = std::array<BlockOperand, 3>;

struct Operation {
  std::string name;
  int n_operands = 0;
  int cost = 0; ///< roughly, in additions
  /// Ignores the operands that it does not take.
  std::function<double(double, double, double)> at_point;
  /// `count` is a whole number of Simd. A point's value never depends on the other points.
  /// It is that of at_point, but for the last digit of sin, cos, tanh, exp, log and ^.
  std::function<void(const BlockOperands& operands, int count, double* values)> on_block;
};

/// The operators by their usual symbols, and "negate".
const std::vector<Operation>& formula_operators();
/// The functions that a formula may call.
const std::vector<Operation>& formula_functions();

/// Null if none has that name.
const Operation* find_operation(const std::vector<Operation>& operations, const std::string& name);

} // namespace nsfr
