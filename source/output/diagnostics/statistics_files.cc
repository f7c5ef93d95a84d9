#include "nsfr/output/diagnostics/statistics_files.h"

#include "nsfr/discretization/shells.h"
#include "nsfr/mesh/forest/point_search.h"
#include "nsfr/output/diagnostics/probes.h"
#include "nsfr/output/files/csv.h"
#include "nsfr/time/output_clock.h"
#include "output/diagnostics/energy_spectrum.h"
#include "output/diagnostics/profile.h"

namespace nsfr {
namespace {

constexpr const char* profile_name = "profile.csv";
constexpr const char* lines_name = "lines.csv";

/// Without those outside the mesh, so that a line may cross a body.
std::vector<Point> points_of_line(const Mesh& mesh, const StatisticsSettings& settings,
                                  std::size_t line) {
  const Point &start = settings.line_ends[2 * line], &end = settings.line_ends[2 * line + 1];
  std::vector<Point> points(settings.points_per_line, end);
  for (int i = 0; i + 1 < settings.points_per_line; ++i)
    points[i] = start + (i / (settings.points_per_line - 1.)) * (end - start);
  std::vector<double> overshoots;
  for (const CellPlace& place : find_points(mesh, points))
    overshoots.push_back(place.overshoot);
  mesh.communicator().min(overshoots);

  std::vector<Point> inside;
  for (std::size_t i = 0; i < points.size(); ++i)
    if (overshoots[i] <= largest_overshoot)
      inside.push_back(points[i]);
  if (inside.empty())
    throw input_error(settings.lines_origin,
                      "the line from " + describe(start, mesh.dimension()) + " to " +
                          describe(end, mesh.dimension()) + " has no point in the mesh",
                      "Move it inside, or leave it out");
  return inside;
}

/// The probes' columns, with the line's number for that of the probe.
std::string table_of_lines(const NodalSpace& space, const StatisticsSettings& settings, double time,
                           const StateVector& u) {
  std::string text;
  for (std::size_t line = 0; 2 * line < settings.line_ends.size(); ++line) {
    const Probes probes(space, points_of_line(space.mesh(), settings, line), settings.lines_origin);
    if (line == 0)
      text = csv_line(probes.columns());
    for (std::vector<double>& row : probes.rows(time, u)) {
      row[1] = static_cast<double>(line);
      text += csv_line(row);
    }
  }
  return text;
}

} // namespace

void check_statistics(const NodalSpace& space, const StatisticsSettings& settings) {
  if (settings.profile_axis >= 0) [[maybe_unused]]
    const Profile trial(space, settings.profile_axis, settings.profile_origin);
  for (std::size_t line = 0; 2 * line < settings.line_ends.size(); ++line)
    points_of_line(space.mesh(), settings, line);
}

StatisticsFiles::StatisticsFiles(const NodalSpace& space, const StatisticsSettings& settings,
                                 RunDirectory& directory, const TimeState& now, bool resumes)
    : space_(space), settings_(settings), directory_(directory) {
  if (resumes)
    directory.remove(
        [](const std::string& name) { return name == profile_name || name == lines_name; });
  // A foreign file of such a name is better found now than at the end.
  if (settings.profile_axis >= 0)
    directory.claim(profile_name);
  if (!settings.line_ends.empty())
    directory.claim(lines_name);
  if (!settings.spectrum)
    return;

  std::optional<double> keep_until;
  if (resumes) {
    const bool was_due =
        now.steps == 0 ||
        OutputClock(settings.spectrum_interval).ticked(now.time - now.dt, now.time);
    keep_until = was_due ? now.time : std::nextafter(now.time, -HUGE_VAL);
    if (was_due)
      last_spectrum_step_ = now.steps;
  }
  const std::filesystem::path path = directory.claim("spectrum.csv");
  space.mesh().communicator().on_root([&] {
    spectra_.emplace(path, std::vector<std::string>{"time", "wavenumber", "energy"}, keep_until);
  });
}

void StatisticsFiles::write_spectrum(const TimeState& now, const StateVector& u) {
  const std::optional<BoxShape>& box = space_.problem().mesh.box;
  if (!settings_.spectrum || !box || last_spectrum_step_ == now.steps)
    return;
  last_spectrum_step_ = now.steps;
  const std::vector<double> energies = energy_spectrum(space_, *box, u);
  const double width = Shells(*box, space_.mesh().dimension()).width();
  space_.mesh().communicator().on_root([&] {
    for (std::size_t shell = 1; shell < energies.size(); ++shell)
      spectra_->add({now.time, static_cast<double>(shell) * width, energies[shell]});
    spectra_->flush();
    spectra_->sync(); // a later checkpoint counts on these rows
  });
}

void StatisticsFiles::write_last(const TimeState& now, const StateVector& u,
                                 const Averages* averages) {
  write_spectrum(now, u);
  if (!settings_.line_ends.empty())
    directory_.write(lines_name, table_of_lines(space_, settings_, now.time, u));
  if (settings_.profile_axis >= 0 && averages != nullptr && averages->duration() > 0)
    directory_.write(
        profile_name,
        Profile(space_, settings_.profile_axis, settings_.profile_origin).table(*averages));
}

} // namespace nsfr
