// Formulas as a list of operations, and how that list is built from operands and operators.
#pragma once

#include <cstdint>
#include <map>

#include "base/formula_operations.h"

namespace nsfr {

/// A variable, a number, or an operation on earlier nodes.
struct FormulaNode {
  /// The bits of `varies`.
  enum : unsigned { with_place = 1, with_time = 2, with_state = 4 };

  const Operation* operation = nullptr;
  std::array<int, 3> operands{};
  double number = 0;
  unsigned varies = 0;

  int n_operands() const { return operation ? operation->n_operands : 0; }
};

/// The operations are those written, in the order written. What is written twice is there once.
struct FormulaProgram {
  /// The first nodes are x, y, z and t. The variables of the state follow them.
  static constexpr int time_node = 3;
  static constexpr int n_variables = 4;

  int n_state_variables = 0;
  std::vector<FormulaNode> nodes;
  std::vector<int> results; ///< the node of each formula
};

/// Takes the pieces of formulas from left to right. An operator waits on a stack until one follows
/// that binds less tightly (Dijkstra's shunting yard), so no length of formula needs recursion.
class ProgramBuilder {
public:
  explicit ProgramBuilder(int n_state_variables = 0);

  void add_number(double value);
  void add_variable(int node) { operands_.push_back(node); }
  void add_minus_sign();
  /// A binary operator, '?' or ':'. False for a ':' without its '?'.
  bool add_operator(const std::string& symbol);

  /// An expression is a whole formula, an argument, or what stands in parentheses.
  void begin_expression();
  /// Leaves its value as an operand. False if it has a '?' without its ':'.
  bool end_expression();
  /// Replaces the last operands by the function's value.
  void apply(const Operation& operation);
  /// Removes the last operand, and returns its node. add_variable() can bring that back.
  int take_operand();
  /// Makes the last operand a result.
  void end_formula();

  const FormulaProgram& program() const { return program_; }

private:
  /// From the loosest to the tightest. The first two only mark a place on the stack.
  enum class Rank { beginning, question, choice, either, both, comparison, sum, product, power };
  struct Waiting {
    Rank rank;
    const Operation* operation = nullptr;
  };

  static Rank rank_of(const std::string& symbol);
  void apply_waiting(Rank loosest);

  FormulaProgram program_;
  std::vector<int> operands_;
  std::vector<Waiting> waiting_;
  std::map<std::uint64_t, int> known_numbers_; ///< by their bits, as 0 and -0 differ
  std::map<std::pair<std::string, std::array<int, 3>>, int> known_operations_;
};

} // namespace nsfr
