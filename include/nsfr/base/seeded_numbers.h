// Random numbers that depend only on a seed and a place in a lattice. Any rank can draw those of
// any place at any time, so there is nothing to share or to store.
#pragma once

#include <array>
#include <cstdint>

namespace nsfr {

/// The generator SplitMix64 of Steele, Lea and Flood (2014).
class SeededNumbers {
public:
  SeededNumbers(int seed, const std::array<std::int64_t, 3>& place) : state_(seed) {
    for (const std::int64_t coordinate : place)
      state_ = bits() ^ static_cast<std::uint64_t>(coordinate);
  }

  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  /// Strictly between 0 and 1.
  double uniform() { return (static_cast<double>(bits() >> 12) + 0.5) * 0x1p-52; }

private:
  std::uint64_t state_;
};

} // namespace nsfr
