#include "discretization/formula_values.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

/// The share of its distance from the centre by which a node is moved.
constexpr double least_nudge = 1e-8;

std::vector<double> values_at(const Formulas& formulas, const std::vector<Point>& places) {
  std::vector<double> values(places.size() * formulas.size());
  for (std::size_t i = 0; i < places.size(); ++i)
    formulas.evaluate(places[i], 0, &values[i * formulas.size()]);
  return values;
}

/// Far from the origin the nudge must be larger, or rounding would undo it.
double nudge_for(const std::vector<Point>& places, const Point& centre) {
  double nudge = least_nudge;
  for (int d = 0; d < 3; ++d) {
    double extent = 0;
    for (const Point& place : places)
      extent = std::max(extent, std::abs(place[d] - centre[d]));
    const double rounding = 8 * std::numeric_limits<double>::epsilon() * std::abs(centre[d]);
    if (rounding < 1e-5 * extent)
      nudge = std::max(nudge, rounding / extent);
  }
  return nudge;
}

} // namespace

int ValueRules::first_unusable(const double* values) const {
  for (int c = 0; c < static_cast<int>(names.size()); ++c)
    if (!std::isfinite(values[c]))
      return c;
  for (const int c : positive)
    if (values[c] <= 0)
      return c;
  return -1;
}

Complaint ValueRules::complain(const double* values, const std::string& place,
                               const Origin& origin) const {
  const int c = first_unusable(values);
  if (!std::isfinite(values[c]))
    return {origin, names[c] + " is not finite at " + place,
            "Look for a division by zero, or a root or logarithm of a negative number"};
  return {origin, names[c] + " is " + shortest_text(values[c]) + " at " + place, positive_remedy};
}

std::string describe_moment(const Point& place, int dimension, double time) {
  const std::string moment = describe({time}, 1);
  return describe(place, dimension) +
         (time == 0 ? "" : " at t = " + moment.substr(1, moment.size() - 2));
}

std::vector<Point> on_own_side(const Formulas& formulas, std::vector<Point> places,
                               const Point& centre, bool at_start_only) {
  if (!formulas.may_jump())
    return places;
  const double nudge = nudge_for(places, centre);
  std::vector<Point> nudged = places;
  for (Point& place : nudged)
    place = place + nudge * (centre - place);
  // A jump may appear at any time, or in any state.
  if ((formulas.depends_on_time() && !at_start_only) || formulas.depends_on_state())
    return nudged;

  const std::size_t n = formulas.size();
  const std::vector<double> on_node = values_at(formulas, places);
  const std::vector<double> inner = values_at(formulas, nudged);
  for (std::size_t c = 0; c < n; ++c) {
    double lowest = inner[c], highest = inner[c];
    for (std::size_t i = c; i < inner.size(); i += n) {
      lowest = std::min(lowest, inner[i]);
      highest = std::max(highest, inner[i]);
    }
    // Over the nudge a smooth function changes by far less than this.
    const double least_jump =
        nudge * (1e4 * (highest - lowest) + 10 * std::max(std::abs(lowest), std::abs(highest)));
    for (std::size_t i = c; i < inner.size(); i += n)
      if (std::abs(on_node[i] - inner[i]) > least_jump && std::isfinite(on_node[i]))
        places[i / n] = nudged[i / n];
  }
  return places;
}

} // namespace nsfr
