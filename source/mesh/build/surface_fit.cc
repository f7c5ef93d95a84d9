// Fits the height z above the guessed tangent plane by a cubic in x and y, plus a multiple of z².
// That last term makes circles exact. Elsewhere it would only magnify errors, and is left out.
#include "mesh/build/surface_fit.h"

#include <algorithm>
#include <numeric>

#include "mesh/build/face_shape.h"

namespace nsfr {
namespace {

using Column = std::vector<double>;

// A term that the points tell from the earlier ones by less than this would only magnify errors.
constexpr double least_independence = 0.02;

double inner(const Column& a, const Column& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.);
}

void subtract(Column& from, double factor, const Column& column) {
  for (std::size_t i = 0; i < from.size(); ++i)
    from[i] -= factor * column[i];
}

struct Fit {
  Column coefficients;
  double misfit = 0;
};

// Gram-Schmidt in the given order. The coefficient of a column that is dropped is zero.
Fit least_squares(std::vector<Column> columns, Column values) {
  const std::size_t n = columns.size();
  std::vector<Column> recipes(n, Column(n)); // each column as a sum of the given ones
  std::vector<std::size_t> kept;
  Column coefficients(n);
  for (std::size_t k = 0; k < n; ++k) {
    recipes[k][k] = 1;
    const double size = inner(columns[k], columns[k]);
    for (const std::size_t earlier : kept) {
      const double overlap =
          inner(columns[k], columns[earlier]) / inner(columns[earlier], columns[earlier]);
      subtract(columns[k], overlap, columns[earlier]);
      subtract(recipes[k], overlap, recipes[earlier]);
    }
    const double rest = inner(columns[k], columns[k]);
    if (!(rest > least_independence * least_independence * size))
      continue;
    kept.push_back(k);
    const double share = inner(values, columns[k]) / rest;
    subtract(values, share, columns[k]);
    subtract(coefficients, -share, recipes[k]);
  }
  return {coefficients, std::sqrt(inner(values, values))};
}

} // namespace

Point fit_normal(const Point& guess, const std::vector<Point>& offsets, int dimension) {
  if (offsets.empty())
    return guess;
  // Along the shortest edge, which on a stretched or extruded mesh is a direction of its own.
  const Point y_axis = dimension == 2 ? Point{0, 0, 1} : unit(cross(guess, offsets[0]));
  const Point x_axis = cross(y_axis, guess);
  std::vector<Column> columns(10);
  Column heights;
  for (const Point& offset : offsets) {
    // Rounding must not pass for a direction in which the points differ.
    const auto along = [&](const Point& axis) {
      const double length = dot(offset, axis);
      return std::abs(length) < 1e-9 * norm(offset) ? 0 : length / norm(offsets[0]);
    };
    const double x = along(x_axis);
    const double y = along(y_axis);
    const double z = along(guess);
    const double weight = 1 / (x * x + y * y + z * z);
    const std::array terms{x,     y,         x * x,     y * y,     x * y,
                           z * z, x * x * x, x * x * y, x * y * y, y * y * y};
    for (std::size_t k = 0; k < terms.size(); ++k)
      columns[k].push_back(weight * terms[k]);
    heights.push_back(weight * z);
  }
  const Fit round = least_squares(columns, heights);
  columns.erase(columns.begin() + 5); // z²
  const Fit cubic = least_squares(columns, heights);
  const Column& coefficients =
      (round.misfit < 0.01 * cubic.misfit + 1e-13 ? round : cubic).coefficients;
  return unit(guess - coefficients[0] * x_axis - coefficients[1] * y_axis);
}

} // namespace nsfr
