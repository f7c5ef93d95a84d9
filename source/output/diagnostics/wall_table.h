// The columns of wall_<name>.csv.
#pragma once

#include "nsfr/discretization/gauges.h"
#include "nsfr/output/diagnostics/reference_flow.h"

namespace nsfr {

std::vector<std::string> wall_columns(const EquationInfo& equation, bool has_reference);
void append_wall_row(const BoundarySample& sample, const EquationInfo& equation,
                     const std::optional<ReferenceFlow>& reference, std::vector<double>& rows);

} // namespace nsfr
