#include "adaptivity/least_levels.h"

#include "nsfr/base/text.h"

namespace nsfr {

LeastLevels::LeastLevels(const AdaptivitySettings& settings, const Mesh& mesh,
                         std::vector<double> times)
    : settings_(settings), mesh_(mesh), tree_(mesh.settings().tree()), times_(std::move(times)) {}

Point LeastLevels::centre(const Mesh& mesh, CellId cell) {
  return mesh.settings().points(cell, {0.})[0];
}

int LeastLevels::level_of(double value, int deepest) {
  constexpr double rounding = 1e-9;
  return static_cast<int>(std::ceil(std::clamp(value - rounding, 0., 1. * deepest)));
}

int LeastLevels::in_region(CellId cell) const {
  if (settings_.region.empty())
    return 0;
  const Point place = centre(mesh_, cell);
  int level = 0;
  for (const double time : times_) {
    double value = 0;
    settings_.region.evaluate(place, time, &value);
    if (!std::isnan(value))
      level = std::max(level, level_of(value, settings_.levels));
    else if (time == times_[0])
      throw input_error(settings_.region.origin(),
                        "the formula has no value at " + describe(place, mesh_.dimension()) +
                            " and t = " + shortest_text(time),
                        "Give one that is defined on the whole mesh");
  }
  return level;
}

int LeastLevels::at_boundaries(const Cell& cell) const {
  int level = 0;
  for (const Neighbour& neighbour : cell.neighbours)
    if (neighbour.boundary >= 0 && settings_.is_on())
      level = std::max(level, settings_.boundary_levels[neighbour.boundary]);
  return level;
}

int LeastLevels::of(int cell) const {
  const Cell& ours = mesh_.cells()[cell];
  const int level = std::max(in_region(ours.id), at_boundaries(ours));
  if (level < ours.level && in_region(tree_.parent(ours.id)) >= ours.level)
    return ours.level;
  return level;
}

double LeastLevels::n_descendants(int cell) const {
  const Cell& ours = mesh_.cells()[cell];
  int level = in_region(ours.id);
  for (int child = 0; level > ours.level + 1 && child < tree_.n_children(); ++child)
    level = std::min(level, in_region(tree_.child(ours.id, child)));
  return std::ldexp(1., std::max({0, mesh_.dimension() * (level - ours.level),
                                  (mesh_.dimension() - 1) * (at_boundaries(ours) - ours.level)}));
}

} // namespace nsfr
