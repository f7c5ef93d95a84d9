// The kinetic energy of a periodic box, by wavenumber.
#pragma once

#include "nsfr/discretization/nodal_space.h"

namespace nsfr {

/// Collective. On the root, E(k) for each of the box's Shells from 0 to the last that is whole.
/// Times the shells' width they add up to the mean of |u|² / 2, less what lies in shorter waves. A
/// law without momentum has its first variable for u.
std::vector<double> energy_spectrum(const NodalSpace& space, const BoxShape& box,
                                    const StateVector& u);

} // namespace nsfr
