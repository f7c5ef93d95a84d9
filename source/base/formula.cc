#include "nsfr/base/formula.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/formula_derivatives.h"
#include "base/formula_syntax.h"
#include "base/parsed_formulas.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

constexpr std::size_t max_formulas = 100;

double value_of(const FormulaNode& node, const std::vector<double>& values) {
  const auto [a, b, c] = node.operands;
  return node.operation ? node.operation->at_point(values[a], values[b], values[c]) : node.number;
}

/// The value of each node that depends on no variable.
std::vector<double> constant_values(const FormulaProgram& program) {
  std::vector<double> values(program.nodes.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    if (!program.nodes[i].varies)
      values[i] = value_of(program.nodes[i], values);
  return values;
}

bool any_result_varies(const FormulaProgram& program, unsigned with) {
  return std::any_of(program.results.begin(), program.results.end(),
                     [&](int node) { return program.nodes[node].varies & with; });
}

} // namespace

Formulas::Parsed::Parsed(FormulaProgram formulas)
    : program(std::move(formulas)), values(constant_values(program)) {
  for (int i = 0; i < static_cast<int>(program.nodes.size()); ++i)
    if (program.nodes[i].varies && program.nodes[i].operation)
      varying.push_back(i);
}

double evaluate_constant(const std::string& text, const Constants& constants) {
  // Most values are plain numbers.
  double value = 0;
  const auto plain = std::from_chars(text.data(), text.data() + text.size(), value);
  if (plain.ec == std::errc() && plain.ptr == text.data() + text.size() && std::isfinite(value))
    return value;

  const FormulaProgram program = parse_formulas(text, constants, false);
  if (program.results.size() != 1)
    throw InputFault(cite(text) + " is not one number", "Separate numbers with single commas");
  value = constant_values(program)[program.results[0]];
  if (!std::isfinite(value))
    throw InputFault(cite(text) + " is not a finite number",
                     "Look for a division by zero, or a root or logarithm of a negative number");
  return value;
}

Formulas::Formulas(const std::string& text, const Constants& constants, const Origin& origin,
                   const std::vector<std::string>& state)
    : origin_(origin) {
  FormulaProgram program;
  try {
    program = parse_formulas(text, constants, true, state);
  } catch (const InputFault& bad) {
    throw InputFault(origin, bad.complaint().cause, bad.complaint().remedy);
  }
  if (program.results.size() > max_formulas)
    throw InputFault(origin, "there are more than " + std::to_string(max_formulas) + " formulas",
                     "Give one for each variable");
  parsed_ = std::make_shared<Parsed>(std::move(program));
}

int Formulas::size() const {
  return parsed_ ? static_cast<int>(parsed_->program.results.size()) : 0;
}

bool Formulas::depends_on_time() const {
  return parsed_ && any_result_varies(parsed_->program, FormulaNode::with_time);
}

bool Formulas::depends_on_state() const {
  return parsed_ && any_result_varies(parsed_->program, FormulaNode::with_state);
}

Formulas Formulas::derivatives() const {
  Formulas result = *this;
  if (parsed_)
    result.parsed_ = std::make_shared<Parsed>(derivatives_by_state(parsed_->program));
  return result;
}

bool Formulas::may_jump() const {
  static const Words jumping{"<",  "<=",    ">",    ">=",    "==",   "!=",  "&&",   "||",
                             "if", "floor", "ceil", "round", "sign", "mod", "atan2"};
  return parsed_ && std::any_of(parsed_->program.nodes.begin(), parsed_->program.nodes.end(),
                                [](const FormulaNode& node) {
                                  return node.operation && node.varies & FormulaNode::with_place &&
                                         contains(jumping, node.operation->name);
                                });
}

void Formulas::evaluate(const Point& place, double time, double* values) const {
  if (!parsed_)
    return;
  std::vector<double>& known = parsed_->values;
  std::copy(place.begin(), place.end(), known.begin());
  known[FormulaProgram::time_node] = time;
  for (const int node : parsed_->varying)
    known[node] = value_of(parsed_->program.nodes[node], known);
  for (const int node : parsed_->program.results)
    *values++ = known[node];
}

} // namespace nsfr
