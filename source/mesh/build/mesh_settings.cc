#include "nsfr/mesh/build/mesh_settings.h"

#include <algorithm>
#include <cmath>

#include "nsfr/base/text.h"
#include "nsfr/mesh/cells/mesh_source.h"

namespace nsfr {

double MeshSettings::n_cells() const {
  return static_cast<double>(source->n_cells());
}

double MeshSettings::bytes_per_rank(int n_ranks) const {
  // The peak during set-up, most of it deal.II's.
  constexpr std::array<double, 3> bytes_per_coarse_cell{200, 550, 1600};
  constexpr std::array<double, 3> bytes_per_fine_cell{420, 550, 800};
  const double n_coarse = std::ldexp(n_cells(), -dimension * source->levels(n_ranks));
  const double n_fine = dimension == 1 ? n_cells() : n_cells() / n_ranks;
  return source->bytes() + n_coarse * bytes_per_coarse_cell[dimension - 1] +
         n_fine * bytes_per_fine_cell[dimension - 1];
}

std::vector<Point> MeshSettings::points(CellId cell, const std::vector<double>& nodes) const {
  std::vector<Point> result = source->points(tree().root(cell), tree().within_root(cell), nodes);
  if (!mapping.empty())
    for (Point& point : result)
      mapping.evaluate(Point(point), 0, point.data());
  return result;
}

std::string MeshSettings::describe() const {
  std::string text = source->summary();
  if (!mapping.empty())
    text += ", moved by Mapping";
  if (!source->periodic_pairs().empty())
    text += "; periodic: " + list_names(source->periodic_pairs());
  return text;
}

Fingerprint MeshSettings::fingerprint() const {
  Fingerprint items{{"dimension", std::to_string(dimension)},
                    {"cells", std::to_string(source->n_cells())},
                    {"geometry", source->geometry()},
                    {"periodic pairs", list_names(source->periodic_pairs())}};

  // A mapping is known by its values, so that a changed constant shows and a respelling does not.
  std::vector<Point> samples;
  const std::uint64_t n_samples = mapping.empty() ? 0 : std::min<CellId>(source->n_cells(), 1021);
  for (std::uint64_t i = 0; i < n_samples; ++i)
    for (const Point& point : points(i * source->n_cells() / n_samples, {-0.6180339, 0.4142135}))
      samples.push_back(point);
  items.emplace_back("mapping", mapping.empty() ? "none" : "checksum " + checksum(samples));
  return items;
}

} // namespace nsfr
