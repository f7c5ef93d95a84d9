// Writes profile.csv, spectrum.csv and lines.csv. Nothing of the cells is kept between calls.
#pragma once

#include "nsfr/output/diagnostics/statistics_settings.h"
#include "nsfr/output/fields/averages.h"
#include "nsfr/output/files/run_directory.h"
#include "nsfr/output/files/table_file.h"
#include "nsfr/time/time_stepper.h"

namespace nsfr {

/// Collective. Throws an input error if the mesh cannot give the profile or one of the lines.
void check_statistics(const NodalSpace& space, const StatisticsSettings& settings);

/// Every call is collective.
class StatisticsFiles {
public:
  /// A run that `resumes` at `now` keeps the spectra that an unbroken one would have by then.
  StatisticsFiles(const NodalSpace& space, const StatisticsSettings& settings,
                  RunDirectory& directory, const TimeState& now, bool resumes);

  /// Does nothing if the case wants none, or this step has its spectrum already.
  void write_spectrum(const TimeState& now, const StateVector& u);
  /// The last spectrum, the lines, and the profile if anything has been averaged.
  void write_last(const TimeState& now, const StateVector& u, const Averages* averages);

private:
  const NodalSpace& space_;
  const StatisticsSettings& settings_;
  RunDirectory& directory_;
  std::optional<TableFile> spectra_; ///< on the root rank only
  std::optional<std::uint64_t> last_spectrum_step_;
};

} // namespace nsfr
