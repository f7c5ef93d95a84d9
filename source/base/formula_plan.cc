#include "base/formula_plan.h"

#include <algorithm>

namespace nsfr {
namespace {

using Slot = FormulaPlan::Slot;
using Step = FormulaPlan::Step;
using Store = FormulaPlan::Store;
using Nodes = std::vector<FormulaNode>;

/// The parts that depend on the place alone and would be needed at each time, the costliest first.
std::vector<int> worth_keeping(const FormulaProgram& program) {
  const Nodes& nodes = program.nodes;
  std::vector<double> cost(nodes.size());
  std::vector<bool> is_needed(nodes.size());
  bool depends_on_time = false;
  for (std::size_t i = FormulaProgram::n_variables; i < nodes.size(); ++i) {
    const FormulaNode& node = nodes[i];
    if (node.varies == FormulaNode::with_place)
      cost[i] = node.operation->cost;
    for (int k = 0; k < node.n_operands(); ++k)
      if (node.varies == FormulaNode::with_place)
        cost[i] += cost[node.operands[k]];
      else
        is_needed[node.operands[k]] = true;
  }
  for (const int result : program.results) {
    is_needed[result] = true;
    depends_on_time = depends_on_time || (nodes[result].varies & ~FormulaNode::with_place) != 0;
  }

  std::vector<int> kept;
  for (int i = 0; depends_on_time && i < static_cast<int>(nodes.size()); ++i)
    if (is_needed[i] && cost[i] > 0)
      kept.push_back(i);
  std::stable_sort(kept.begin(), kept.end(), [&](int a, int b) { return cost[a] > cost[b]; });
  return kept;
}

Step step_of(const FormulaNode& node, const std::vector<Slot>& slots, Slot target) {
  Step step{node.operation, {}, target};
  for (int k = 0; k < node.n_operands(); ++k)
    step.operands[k] = slots[node.operands[k]];
  return step;
}

/// The steps that compute `wanted` on one block, from the nodes that are `known`. A node whose slot
/// is a block gets its index here: one whose values are no longer needed, so that few are in use.
std::vector<Step> schedule(const Nodes& nodes, const std::vector<int>& wanted,
                           const std::vector<bool>& known, std::vector<Slot>& slots,
                           int& n_blocks) {
  std::vector<int> uses(nodes.size());
  for (const int node : wanted)
    ++uses[node];
  const auto is_computed = [&](std::size_t i) { return uses[i] > 0 && !known[i]; };
  for (std::size_t i = nodes.size(); i-- > 0;)
    for (int k = 0; is_computed(i) && k < nodes[i].n_operands(); ++k)
      ++uses[nodes[i].operands[k]];

  std::vector<Step> steps;
  std::vector<int> free_blocks;
  int n_taken = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (!is_computed(i))
      continue;
    for (int k = 0; k < nodes[i].n_operands(); ++k)
      if (const int used = nodes[i].operands[k];
          --uses[used] == 0 && slots[used].store == Store::block)
        free_blocks.push_back(slots[used].index);
    if (slots[i].store == Store::block) {
      if (free_blocks.empty())
        free_blocks.push_back(n_taken++);
      slots[i].index = free_blocks.back();
      free_blocks.pop_back();
    }
    steps.push_back(step_of(nodes[i], slots, slots[i]));
  }
  n_blocks = std::max(n_blocks, n_taken);
  return steps;
}

} // namespace

FormulaPlan::FormulaPlan(const FormulaProgram& program) {
  const Nodes& nodes = program.nodes;
  std::vector<Slot> slots(nodes.size(), {Store::block});
  std::vector<bool> known(nodes.size(), true);
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i) {
    const FormulaNode& node = nodes[i];
    if ((node.varies & ~FormulaNode::with_time) == 0) {
      slots[i] = {Store::uniform, i};
      if (node.operation)
        (node.varies ? time_steps : constant_steps).push_back(step_of(node, slots, slots[i]));
    } else if (node.operation) {
      known[i] = false;
    } else if (node.varies == FormulaNode::with_state) {
      slots[i] = {Store::state, i - FormulaProgram::n_variables};
    } else {
      slots[i] = {Store::column, n_columns++};
    }
  }

  std::vector<int> kept = worth_keeping(program);
  kept.resize(std::min<std::size_t>(kept.size(), max_columns - n_columns));
  for (const int node : kept)
    slots[node] = {Store::column, n_columns++};
  column_steps = schedule(nodes, kept, known, slots, n_blocks);

  for (const int node : kept)
    known[node] = true;
  block_steps = schedule(nodes, program.results, known, slots, n_blocks);
  for (const int node : program.results)
    results.push_back(slots[node]);
}

} // namespace nsfr
