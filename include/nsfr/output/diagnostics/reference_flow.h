// The free stream and the sizes that turn forces into coefficients.
#pragma once

#include <optional>

#include "nsfr/discretization/problem.h"

namespace nsfr {

struct ReferenceFlow {
  double pressure = 0;
  double dynamic_pressure = 1; ///< ½ ρ |u|²
  double area = 1;
  double length = 1;
  Point moment_centre{};
  /// These two have the length 1. In 1D there is no lift.
  Point drag_direction{};
  Point lift_direction{};

  /// A moment about it raises the nose.
  Point moment_axis() const { return cross(lift_direction, drag_direction); }
};

/// Reads its keys from the Output section. Gives nothing without Reference state.
std::optional<ReferenceFlow> read_reference_flow(Section& output, const Problem& problem);

} // namespace nsfr
