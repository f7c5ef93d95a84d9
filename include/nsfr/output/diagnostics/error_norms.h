// The distance of the solution from Fields/Exact.
#pragma once

#include <string>
#include <vector>

#include "nsfr/discretization/nodal_space.h"

namespace nsfr {

struct VariableError {
  std::string variable; ///< a conserved one
  double l1 = 0;
  double l2 = 0;
  double linf = 0; ///< the largest at the nodes of the integration
};

/// Collective. Empty if the case gives no exact solution.
std::vector<VariableError> error_norms(const NodalSpace& space, double time, const StateVector& u);

} // namespace nsfr
