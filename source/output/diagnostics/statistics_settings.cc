#include "nsfr/output/diagnostics/statistics_settings.h"

#include <algorithm>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

void read_profile(Section& output, const MeshSettings& mesh, bool is_steady,
                  StatisticsSettings& settings) {
  settings.profile_axis = output.word(
      {"Profile", "",
       "The axis along which profile.csv gives the averages over time and over the other "
       "directions. They begin at Average from, or else at the start."},
      {"x", "y", "z"});
  settings.profile_origin = output.origin("Profile");
  if (settings.profile_axis >= mesh.dimension && mesh.dimension_known)
    output.reject("Profile", "a mesh in " + std::to_string(mesh.dimension) + "D has no such axis",
                  "Choose one that it has");
  else if (settings.profile_axis >= 0 && is_steady)
    output.reject("Profile", "a steady solve has no time to average over", "Use Lines instead");
}

void read_spectrum(Section& output, const MeshSettings& mesh,
                   std::optional<double> solution_interval, StatisticsSettings& settings) {
  settings.spectrum =
      output.flag({"Spectrum", "false",
                   "On a periodic box: write the kinetic energy by wavenumber into spectrum.csv."});
  const std::optional<double> interval = output.optional_number(
      {"Spectrum interval", "",
       "Simulated time between spectra; by default Solution interval. The first and last are "
       "always written."},
      Range::above(0));
  if (!settings.spectrum) {
    output.ignore("Spectrum interval", "Spectrum is off");
    return;
  }
  settings.spectrum_interval = interval ? interval : solution_interval;
  const bool is_periodic_box =
      mesh.box && mesh.mapping.empty() &&
      std::count(mesh.box->periodic.begin(), mesh.box->periodic.end(), true) == mesh.dimension;
  if (mesh.valid && !is_periodic_box)
    output.reject("Spectrum",
                  "a spectrum needs a box that is periodic in every direction, and has no Mapping",
                  "Turn it off, and use Probes or Lines");
}

void read_lines(Section& output, int dimension, StatisticsSettings& settings) {
  settings.line_ends = output.points(
      {"Lines", "",
       "Pairs of end points, between which lines.csv gives the last solution: 0, 0.5; 1, 0.5"},
      dimension);
  settings.lines_origin = output.origin("Lines");
  settings.points_per_line = output.integer(
      {"Line points", "101", "How many evenly spaced points each of Lines has."}, {2, 100000});
  if (settings.line_ends.empty())
    output.ignore("Line points", "there are no Lines");
  if (settings.line_ends.size() % 2 != 0)
    output.reject("Lines", "the value has " + counted(settings.line_ends.size(), "point"),
                  "Give two for each line");
}

} // namespace

StatisticsSettings read_statistics_settings(Parameters& parameters, const Problem& problem,
                                            std::optional<double> solution_interval) {
  Section output = parameters.section("Output");
  StatisticsSettings settings;
  read_profile(output, problem.mesh, parameters.recorded("Time/Integrator") == "steady", settings);
  read_spectrum(output, problem.mesh, solution_interval, settings);
  read_lines(output, problem.mesh.dimension, settings);
  return settings;
}

} // namespace nsfr
