// When each node of a program is computed on a field of places, and where its values are kept.
#pragma once

#include "base/formula_program.h"

namespace nsfr {

struct FormulaPlan {
  /// Bounds the memory for each place. Beyond it, the cheapest parts are computed again.
  static constexpr int max_columns = 32;

  enum class Store {
    uniform, ///< one value for all places
    column,  ///< a value for each place, kept for good
    block,   ///< a value for each place of the current block
    state    ///< a variable of the state, which the caller holds
  };
  struct Slot {
    Store store = Store::uniform;
    int index = 0;
  };
  struct Step {
    const Operation* operation;
    std::array<Slot, 3> operands;
    Slot target;
  };

  explicit FormulaPlan(const FormulaProgram& program);

  // Each list may use what those before it have computed. A uniform slot's index is its node.
  std::vector<Step> constant_steps; ///< once
  std::vector<Step> column_steps;   ///< once for each block of places
  std::vector<Step> time_steps;     ///< once for each time
  std::vector<Step> block_steps;    ///< for each time and block
  std::vector<Slot> results;

  int n_columns = 0; ///< the first three are x, y and z
  int n_blocks = 0;
};

} // namespace nsfr
