#include "base/formula_derivatives.h"

#include <optional>

#include "base/formula_syntax.h"

namespace nsfr {
namespace {

/// The derivatives of each operation by its operands x, y and z. Those that are not here, the
/// comparisons and roundings, are constant between their jumps.
const std::map<std::string, std::string>& partial_derivatives() {
  static const std::map<std::string, std::string> rules = {
      {"negate", "-1"},
      {"+", "1; 1"},
      {"-", "1; -1"},
      {"*", "y; x"},
      {"/", "1/y; -x/y/y"},
      {"^", "y*x^(y - 1); x^y*log(x)"},
      {"pow", "y*x^(y - 1); x^y*log(x)"},
      {"abs", "sign(x)"},
      {"acos", "-1/sqrt(1 - x^2)"},
      {"acosh", "1/sqrt(x^2 - 1)"},
      {"asin", "1/sqrt(1 - x^2)"},
      {"asinh", "1/sqrt(x^2 + 1)"},
      {"atan", "1/(1 + x^2)"},
      {"atan2", "y/(x^2 + y^2); -x/(x^2 + y^2)"},
      {"atanh", "1/(1 - x^2)"},
      {"cbrt", "1/(3*cbrt(x)^2)"},
      {"cos", "-sin(x)"},
      {"cosh", "sinh(x)"},
      {"erf", "2/sqrt(pi)*exp(-x^2)"},
      {"erfc", "-2/sqrt(pi)*exp(-x^2)"},
      {"exp", "exp(x)"},
      {"hypot", "x/hypot(x, y); y/hypot(x, y)"},
      {"if", "0; x != 0; x == 0"},
      {"ln", "1/x"},
      {"log", "1/x"},
      {"log10", "1/(x*log(10))"},
      {"log2", "1/(x*log(2))"},
      {"max", "x >= y; x < y"},
      {"min", "x <= y; x > y"},
      {"mod", "1; -floor(x/y)"},
      {"sech", "-sech(x)*tanh(x)"},
      {"sin", "cos(x)"},
      {"sinh", "cosh(x)"},
      {"sqrt", "0.5/sqrt(x)"},
      {"tan", "1/cos(x)^2"},
      {"tanh", "1 - tanh(x)^2"}};
  return rules;
}

class Differentiator {
public:
  explicit Differentiator(const FormulaProgram& program)
      : program_(program), builder_(program.n_state_variables), copies_(copy(program, {0, 1, 2})) {}

  FormulaProgram all_derivatives() {
    std::vector<Derivatives> by_variable(program_.n_state_variables);
    for (int k = 0; k < program_.n_state_variables; ++k)
      by_variable[k] = derivatives_by(FormulaProgram::n_variables + k);
    for (const int result : program_.results)
      for (const Derivatives& derivatives : by_variable) {
        builder_.add_variable(derivatives[result].value_or(number(0)));
        builder_.end_formula();
      }
    return builder_.program();
  }

private:
  /// For each node of the program, that of its derivative; none if that is zero throughout.
  using Derivatives = std::vector<std::optional<int>>;

  int number(double value) {
    builder_.add_number(value);
    return builder_.take_operand();
  }

  int apply(const Operation& operation, const std::array<int, 3>& operands) {
    for (int k = 0; k < operation.n_operands; ++k)
      builder_.add_variable(operands[k]);
    builder_.apply(operation);
    return builder_.take_operand();
  }

  /// Adds the nodes of `other`, with `xyz` for x, y and z. Returns where each has gone.
  std::vector<int> copy(const FormulaProgram& other, const std::array<int, 3>& xyz) {
    std::vector<int> nodes(other.nodes.size());
    for (int i = 0; i < static_cast<int>(nodes.size()); ++i) {
      const FormulaNode& node = other.nodes[i];
      const auto [a, b, c] = node.operands;
      if (node.operation)
        nodes[i] = apply(*node.operation, {nodes[a], nodes[b], nodes[c]});
      else
        nodes[i] = i < 3 ? xyz[i] : node.varies ? i : number(node.number);
    }
    return nodes;
  }

  /// The node of each formula of `text`.
  std::vector<int> insert(const std::string& text, const std::array<int, 3>& xyz) {
    const FormulaProgram rule = parse_formulas(text, {}, true);
    const std::vector<int> nodes = copy(rule, xyz);
    std::vector<int> results = rule.results;
    for (int& result : results)
      result = nodes[result];
    return results;
  }

  Derivatives derivatives_by(int variable) {
    Derivatives derivatives(program_.nodes.size());
    derivatives[variable] = number(1);
    for (std::size_t i = variable + 1; i < derivatives.size(); ++i) {
      const FormulaNode& node = program_.nodes[i];
      if (!node.operation || partial_derivatives().count(node.operation->name) == 0)
        continue;
      const auto [a, b, c] = node.operands;
      for (int k = 0; k < node.n_operands(); ++k) {
        const std::optional<int> inner = derivatives[node.operands[k]];
        if (!inner)
          continue;
        const int outer = insert(partial_derivatives().at(node.operation->name),
                                 {copies_[a], copies_[b], copies_[c]})[k];
        // A factor of zero wins over one that is not finite, as in u sqrt(u²) at u = 0.
        const int term = insert("if(x && y, x*y, 0)", {outer, *inner})[0];
        derivatives[i] = insert("x + y", {derivatives[i].value_or(number(0)), term})[0];
      }
    }
    return derivatives;
  }

  const FormulaProgram& program_;
  ProgramBuilder builder_;
  std::vector<int> copies_; ///< of the program's nodes
};

} // namespace

FormulaProgram derivatives_by_state(const FormulaProgram& program) {
  return Differentiator(program).all_derivatives();
}

} // namespace nsfr
