// The boundaries that Where makes of a mesh's boundary faces.
#pragma once

#include "nsfr/mesh/build/mesh_settings.h"

namespace nsfr {

struct Region {
  std::string name;
  Formulas test;

  /// Throws an InputFault if the formula has no value there.
  bool holds(const Point& place) const;
};

/// From the Boundary subsections that have a Where. Nothing if one has a fault.
std::optional<std::vector<Region>> read_regions(Parameters& parameters);

/// Wraps the source of `settings`, so that each region takes the boundary faces whose centres pass
/// its test, after refinement and the mapping. Throws an InputFault.
void apply_regions(const std::vector<Region>& regions, MeshSettings& settings,
                   std::vector<Complaint>& notices);

} // namespace nsfr
