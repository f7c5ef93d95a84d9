// How a study judges and shows its runs.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "nsfr/base/parameters.h"

namespace nsfr {

struct StudySettings {
  std::string title;
  std::vector<std::string> show; ///< empty for the default quantities
  Origin show_origin;
  std::filesystem::path reference;
  Origin reference_origin;
  std::string reference_name;
  double rate_tolerance = 0;
  double drift_tolerance = 0;
};

/// Reads the Study section's own keys.
StudySettings read_study_settings(Parameters& parameters);

} // namespace nsfr
