#include "discretization/random_velocity.h"

#include "nsfr/base/seeded_numbers.h"

namespace nsfr {
namespace {

/// A coordinate is counted in ticks, so that places which differ by rounding share their sums.
constexpr double ticks_per_side = 0x1p42;
constexpr std::size_t most_kept_lines = 16384;

/// The real and imaginary parts of a vector of length 1, evenly spread over those normal to `k`.
std::array<Point, 2> random_amplitude(const Point& k, int dimension, SeededNumbers random) {
  std::array<Point, 2> parts{};
  for (int d = 0; d < dimension; ++d) { // normally distributed, after Box and Muller
    const double radius = std::sqrt(-std::log(random.uniform()));
    const double angle = 2 * M_PI * random.uniform();
    parts[0][d] = radius * std::cos(angle);
    parts[1][d] = radius * std::sin(angle);
  }
  for (Point& part : parts)
    part = part - (dot(part, k) / dot(k, k)) * k;
  const double scale = 1 / std::hypot(norm(parts[0]), norm(parts[1]));
  return {scale * parts[0], scale * parts[1]};
}

} // namespace

template <typename Work>
void RandomVelocity::for_each_mode(const Work& work) const {
  std::size_t index = 0;
  for (std::int64_t z = -most_[2]; z <= most_[2]; ++z)
    for (std::int64_t y = -most_[1]; y <= most_[1]; ++y)
      for (std::int64_t x = 0; x <= most_[0]; ++x, ++index)
        if (const Shells::Waves waves{x, y, z}; waves > Shells::Waves{})
          work(waves, index);
}

RandomVelocity::RandomVelocity(const InitialSpectrum& spectrum, const BoxShape& box, int dimension)
    : box_(box), dimension_(dimension) {
  const Shells shells(box, dimension);
  const std::vector<double>& energies = spectrum.shell_energies;
  const Point lowest = shells.wavevector({1, 1, 1});
  for (int d = 0; d < dimension; ++d)
    most_[d] = static_cast<std::int64_t>((static_cast<double>(energies.size()) - 0.5) / lowest[d]);
  modes_.resize(3 * (most_[0] + 1) * (2 * most_[1] + 1) * (2 * most_[2] + 1));

  std::vector<double> counts(energies.size());
  for_each_mode([&](const Shells::Waves& waves, std::size_t /*index*/) {
    if (const std::size_t shell = shells.shell_of(waves); shell < counts.size())
      ++counts[shell];
  });
  for_each_mode([&](const Shells::Waves& waves, std::size_t index) {
    const std::size_t shell = shells.shell_of(waves);
    if (shell >= counts.size())
      return;
    // The real part of a e^(i k·x) has the mean kinetic energy |a|² / 4.
    const double size = 2 * std::sqrt(energies[shell] / counts[shell]);
    const auto [real, imaginary] =
        random_amplitude(shells.wavevector(waves), dimension, {spectrum.seed, waves});
    for (int d = 0; d < 3; ++d)
      modes_[3 * index + d] = {size * real[d], size * imaginary[d]};
  });
}

RandomVelocity::Amplitudes RandomVelocity::sum_waves(const Amplitudes& terms, std::int64_t first,
                                                     std::int64_t last, std::int64_t tick) {
  const double angle = 2 * M_PI * static_cast<double>(tick) / ticks_per_side;
  const std::complex<double> turn = std::polar(1., angle);
  std::complex<double> wave = std::polar(1., static_cast<double>(first) * angle);
  Amplitudes sums(terms.size() / (last - first + 1));
  for (auto term = terms.begin(); term != terms.end(); wave *= turn)
    for (std::complex<double>& sum : sums)
      sum += wave * *term++;
  return sums;
}

Point RandomVelocity::at(const Point& place) {
  std::array<std::int64_t, 3> ticks{};
  for (int d = 0; d < dimension_; ++d)
    ticks[d] = std::llround(ticks_per_side * (place[d] - box_.lower[d]) / box_.size[d]);
  if (lines_.size() > most_kept_lines)
    lines_.clear();
  Amplitudes& line = lines_[{ticks[2], ticks[1]}];
  if (line.empty()) {
    Amplitudes& plane = planes_[ticks[2]];
    if (plane.empty())
      plane = sum_waves(modes_, -most_[2], most_[2], ticks[2]);
    line = sum_waves(plane, -most_[1], most_[1], ticks[1]);
  }
  const Amplitudes velocity = sum_waves(line, 0, most_[0], ticks[0]);
  return {velocity[0].real(), velocity[1].real(), velocity[2].real()};
}

} // namespace nsfr
