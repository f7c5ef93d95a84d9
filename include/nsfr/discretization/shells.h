// How a spectrum sorts the Fourier modes of a periodic box: shell s holds those whose wavenumber is
// nearest to s times the lowest one.
#pragma once

#include <algorithm>
#include <cmath>

#include "nsfr/mesh/build/mesh_settings.h"

namespace nsfr {

class Shells {
public:
  /// A mode, as its number of waves along each side of the box.
  using Waves = std::array<std::int64_t, 3>;

  Shells(const BoxShape& box, int dimension)
      : box_(box),
        dimension_(dimension),
        longest_(*std::max_element(box.size.begin(), box.size.end())) {}

  /// The lowest wavenumber, and the thickness of a shell.
  double width() const { return 2 * M_PI / longest_; }
  /// In units of width().
  Point wavevector(const Waves& waves) const {
    Point vector{};
    for (int d = 0; d < dimension_; ++d)
      vector[d] = static_cast<double>(waves[d]) * (longest_ / box_.size[d]);
    return vector;
  }
  std::size_t shell_of(const Waves& waves) const { return std::lround(norm(wavevector(waves))); }

  /// The most waves along `direction` that have more than two points each.
  std::int64_t most_waves(int direction, int points_per_cell) const {
    return direction < dimension_
               ? (static_cast<std::int64_t>(box_.cells[direction]) * points_per_cell - 1) / 2
               : 0;
  }
  /// The last shell that holds no mode with more.
  std::size_t last_shell(int points_per_cell) const {
    std::size_t first_short = SIZE_MAX;
    for (int d = 0; d < dimension_; ++d) {
      Waves waves{};
      waves[d] = most_waves(d, points_per_cell) + 1;
      first_short = std::min(first_short, shell_of(waves));
    }
    return first_short - 1;
  }

private:
  BoxShape box_;
  int dimension_;
  double longest_;
};

} // namespace nsfr
