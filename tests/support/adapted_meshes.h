// Meshes with hanging faces, for tests.
#pragma once

#include "support/solver.h"

namespace nsfr {

/// A Region that scatters the levels from 0 to `levels`, differently for each seed. With `moves`
/// they change with the time too.
inline Settings scattered_levels(int levels, int seed, bool moves = false) {
  const std::string phase = std::to_string(seed) + (moves ? " + 7*t" : "");
  return {"Adaptivity/Levels=" + std::to_string(levels), "Adaptivity/Indicator=none",
          "Adaptivity/Region=" + std::to_string(levels) +
              "*(sin(391.7*x + 577.3*y + 733.1*z + 1.9*(" + phase + ")) > 0.55)"};
}

inline double count_hanging_faces(const Solver& solver) {
  return solver.communicator.sum(static_cast<double>(solver.system->mesh().hanging_faces().size()));
}

/// Of the columns whose names begin so, relative to the larger of 1 and the value.
inline double largest_change(const std::map<std::string, double>& before,
                             const std::map<std::string, double>& after,
                             const std::string& prefix = "integral_") {
  double largest = 0;
  for (const auto& [name, value] : before)
    if (const double change = std::abs(after.at(name) - value) / std::max(1., std::abs(value));
        starts_with(name, prefix) && !(change <= largest))
      largest = std::isnan(change) ? HUGE_VAL : change;
  return largest;
}

} // namespace nsfr
