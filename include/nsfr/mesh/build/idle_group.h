// A physical group that a user may take for a boundary, though it is none.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "nsfr/base/error.h"
#include "nsfr/mesh/cells/topology.h"

namespace nsfr {

struct IdleGroup {
  GroupName group; ///< without a name, it stands for any
  std::string cause;
  std::string remedy;
};

/// Why `name`, which may be a tag, is no boundary; nothing if it is none of these groups.
std::optional<Complaint> explain_idle_group(const std::vector<IdleGroup>& groups,
                                            const std::string& name, const Origin& origin);

} // namespace nsfr
