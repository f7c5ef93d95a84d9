// Fields/Initial spectrum: the table of energies from which a random velocity is drawn.
#pragma once

#include "nsfr/discretization/problem.h"

namespace nsfr {

struct InitialSpectrum {
  /// The kinetic energy per mass in each of the box's Shells, from shell 0 to the last that the
  /// mesh can hold.
  std::vector<double> shell_energies;
  int seed = 0;
};

/// Null if the case has none. All of `problem` up to its fields must have been read.
std::shared_ptr<const InitialSpectrum> read_initial_spectrum(Section& fields,
                                                             const Problem& problem);

} // namespace nsfr
