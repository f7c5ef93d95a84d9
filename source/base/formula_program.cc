#include "base/formula_program.h"

#include <cstring>

namespace nsfr {

ProgramBuilder::ProgramBuilder(int n_state_variables) {
  for (int node = 0; node < FormulaProgram::n_variables; ++node)
    program_.nodes.emplace_back().varies =
        node == FormulaProgram::time_node ? FormulaNode::with_time : FormulaNode::with_place;
  program_.n_state_variables = n_state_variables;
  for (int k = 0; k < n_state_variables; ++k)
    program_.nodes.emplace_back().varies = FormulaNode::with_state;
}

void ProgramBuilder::add_number(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  const auto [known, is_new] = known_numbers_.emplace(bits, program_.nodes.size());
  if (is_new)
    program_.nodes.emplace_back().number = value;
  operands_.push_back(known->second);
}

void ProgramBuilder::apply(const Operation& operation) {
  FormulaNode node{&operation};
  for (int k = operation.n_operands - 1; k >= 0; --k) {
    node.operands[k] = operands_.back();
    node.varies |= program_.nodes[operands_.back()].varies;
    operands_.pop_back();
  }
  const auto [known, is_new] =
      known_operations_.emplace(std::pair(operation.name, node.operands), program_.nodes.size());
  if (is_new)
    program_.nodes.push_back(node);
  operands_.push_back(known->second);
}

ProgramBuilder::Rank ProgramBuilder::rank_of(const std::string& symbol) {
  static const std::map<std::string, Rank> ranks = {
      {"||", Rank::either}, {"&&", Rank::both},   {"+", Rank::sum},  {"-", Rank::sum},
      {"*", Rank::product}, {"/", Rank::product}, {"^", Rank::power}};
  const auto found = ranks.find(symbol);
  return found == ranks.end() ? Rank::comparison : found->second;
}

void ProgramBuilder::apply_waiting(Rank loosest) {
  for (; waiting_.back().rank >= loosest; waiting_.pop_back())
    apply(*waiting_.back().operation);
}

void ProgramBuilder::add_minus_sign() {
  waiting_.push_back({Rank::product, find_operation(formula_operators(), "negate")});
}

bool ProgramBuilder::add_operator(const std::string& symbol) {
  if (symbol == "?") {
    apply_waiting(Rank::either);
    waiting_.push_back({Rank::question});
  } else if (symbol == ":") {
    apply_waiting(Rank::choice);
    if (waiting_.back().rank != Rank::question)
      return false;
    waiting_.back() = {Rank::choice, find_operation(formula_functions(), "if")};
  } else {
    const Rank rank = rank_of(symbol);
    if (rank != Rank::power) // Powers group from the right.
      apply_waiting(rank);
    waiting_.push_back({rank, find_operation(formula_operators(), symbol)});
  }
  return true;
}

void ProgramBuilder::begin_expression() {
  waiting_.push_back({Rank::beginning});
}

bool ProgramBuilder::end_expression() {
  apply_waiting(Rank::choice);
  const bool is_complete = waiting_.back().rank == Rank::beginning;
  waiting_.pop_back();
  return is_complete;
}

int ProgramBuilder::take_operand() {
  const int node = operands_.back();
  operands_.pop_back();
  return node;
}

void ProgramBuilder::end_formula() {
  program_.results.push_back(take_operand());
}

} // namespace nsfr
