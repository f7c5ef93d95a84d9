#include "nsfr/equations/boundary_condition.h"

#include <algorithm>

#include "nsfr/base/text.h"

namespace nsfr {

bool BoundaryCondition::depends_on_time() const {
  return eddies != nullptr || (backflow.depends_on_time() && !backflow_is_initial) ||
         std::any_of(data.begin(), data.end(),
                     [](const Data& part) { return part.formulas.depends_on_time(); });
}

BoundaryCondition read_boundary_type(Section& section, const std::vector<std::string>& types) {
  BoundaryCondition condition;
  condition.type = section.word({"Type", "", "The kind of boundary condition."}, types);
  if (condition.type >= 0) {
    condition.type_name = types[condition.type];
    return condition;
  }
  section.reject("Type", "the boundary has no type", "Set it to one of " + join(types, ", "));
  return condition;
}

} // namespace nsfr
