// The Adaptivity section of a case.
#pragma once

#include <optional>

#include "nsfr/discretization/problem.h"

namespace nsfr {

struct AdaptivitySettings {
  int levels = 0;
  Formulas region;
  std::vector<int> boundary_levels; ///< for each of the mesh's boundaries
  bool has_indicator = false;
  std::optional<double> max_cells;
  double signature = 0; ///< a checksum of the section, by which a resumed run sees a change
  Origin levels_origin, max_cells_origin;

  bool is_on() const { return levels > 0; }
  /// Whether the mesh may change once the steps have begun.
  bool moves() const { return has_indicator || region.depends_on_time(); }
};

/// Also tells the mesh of `problem` what it must allow for.
AdaptivitySettings read_adaptivity_settings(Parameters& parameters, Problem& problem,
                                            bool is_steady);

} // namespace nsfr
