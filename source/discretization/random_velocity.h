// A sum of Fourier modes without divergence, which has just the energy of Initial spectrum in each
// shell. A mode's direction and phase follow from the seed and its number of waves alone, so a
// finer mesh gets the same large eddies.
#pragma once

#include <complex>
#include <map>

#include "discretization/initial_spectrum.h"
#include "nsfr/discretization/shells.h"

namespace nsfr {

class RandomVelocity {
public:
  RandomVelocity(const InitialSpectrum& spectrum, const BoxShape& box, int dimension);

  /// The sums over z and y are kept, as many of a box's nodes share them.
  Point at(const Point& place);

private:
  using Amplitudes = std::vector<std::complex<double>>;

  /// Calls `work(waves, index)` for one of each two opposite modes.
  template <typename Work>
  void for_each_mode(const Work& work) const;
  /// The sum of the blocks of `terms`, times the waves `first`, `first` + 1, ... at a `tick`.
  static Amplitudes sum_waves(const Amplitudes& terms, std::int64_t first, std::int64_t last,
                              std::int64_t tick);

  BoxShape box_;
  int dimension_;
  Shells::Waves most_{};
  Amplitudes modes_; ///< as [z][y][x][component]; the waves along x are not negative
  std::map<std::int64_t, Amplitudes> planes_;
  std::map<std::pair<std::int64_t, std::int64_t>, Amplitudes> lines_;
};

} // namespace nsfr
