// Joins the ranks' lists of numbers, in the order of the ranks. Both functions are collective.
#pragma once

#include "nsfr/base/communicator.h"

namespace nsfr {

struct Gathered {
  std::vector<double> values;
  std::vector<int> starts; ///< of each rank's part, and then the end of the last
};

Gathered gather_on_all(const std::vector<double>& own, const Communicator& communicator);
/// The other ranks get no values.
Gathered gather_on_root(const std::vector<double>& own, const Communicator& communicator);

} // namespace nsfr
