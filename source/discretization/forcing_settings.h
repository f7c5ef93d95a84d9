// Reads the keys of sponges, gravity and beds.
#pragma once

#include "nsfr/discretization/problem.h"

namespace nsfr {

/// `settings` must hold the initial state already.
void read_sponge(Section& fields, const EquationInfo& equation, FieldSettings& settings);

/// Gravity or Potential for a gas, and Bottom for shallow water.
void read_potential(Parameters& parameters, const EquationInfo& equation, FieldSettings& settings);

} // namespace nsfr
