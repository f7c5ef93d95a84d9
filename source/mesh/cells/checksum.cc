#include "nsfr/mesh/cells/mesh_source.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <sstream>

namespace nsfr {

std::string checksum(const std::vector<Point>& points, const std::vector<int>& numbers) {
  double size = 0;
  for (const Point& point : points)
    for (int d = 0; d < 3; ++d)
      if (std::isfinite(point[d] - points[0][d]))
        size = std::max(size, std::abs(point[d] - points[0][d]));
  // The factor keeps round sizes away from the powers of two, where rounding would change the unit.
  const int unit_exponent = size > 0 ? std::ilogb(0.77 * size) - 26 : -26;

  std::uint64_t hash = 0xcbf29ce484222325;
  const auto mix = [&hash](std::int64_t value) {
    hash = (hash ^ static_cast<std::uint64_t>(value)) * 0x100000001b3;
    hash ^= hash >> 32;
  };
  mix(unit_exponent);
  for (const Point& point : points)
    for (const double coordinate : point)
      mix(std::llround(std::ldexp(coordinate, -unit_exponent)));
  for (const int number : numbers)
    mix(number);
  std::ostringstream text;
  text << std::hex << hash;
  return text.str();
}

} // namespace nsfr
