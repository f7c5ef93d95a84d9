// The keys of Output that ask for profile.csv, spectrum.csv and lines.csv.
#pragma once

#include "nsfr/discretization/problem.h"

namespace nsfr {

struct StatisticsSettings {
  int profile_axis = -1; ///< -1 for no profile
  Origin profile_origin;

  bool spectrum = false;
  std::optional<double> spectrum_interval;

  std::vector<Point> line_ends; ///< two for each line
  int points_per_line = 0;
  Origin lines_origin;
};

StatisticsSettings read_statistics_settings(Parameters& parameters, const Problem& problem,
                                            std::optional<double> solution_interval);

} // namespace nsfr
