#pragma once

#include <functional>
#include <string>
#include <vector>

#include "nsfr/base/parameters.h"

namespace nsfr {

/// A law's reading of one Boundary section. At each face node the law then gets a State of data.
struct BoundaryCondition {
  /// What the values must be, besides finite.
  enum class Values { any, positive, inward_vector, primitive_state };
  /// Formulas that fill the data from entry `offset` on. Other entries are zero.
  struct Data {
    Formulas formulas;
    int offset = 0;
    Values values = Values::any;
  };

  bool depends_on_time() const;

  int type = 0; ///< the law's own code
  std::string type_name;
  bool takes_state = false; ///< the data are the conserved variables of the key State
  std::vector<Data> data;

  /// Set by a condition that takes from State only what flows back in. It completes one node's
  /// data from those primitive variables.
  std::function<void(const double* backflow, double* data)> add_backflow;
  Formulas backflow;                ///< empty if the case has no state to offer
  bool backflow_is_initial = false; ///< so it holds at t = 0, and may be unusable on a boundary
};

/// Reads the key Type. The condition's type is its index in `types`, or -1 if it is at fault.
BoundaryCondition read_boundary_type(Section& section, const std::vector<std::string>& types);

} // namespace nsfr
