// How the fluxes between cells act on small disturbances, which decides the stable step.
#pragma once

namespace nsfr {

/// What an interface flux does to a linear wave, which decides the stable step.
enum class LinearFlux {
  upwind,
  central,
  /// Waves of every speed up to the fastest, all damped at the fastest one's rate or less.
  system
};

/// τ in the interface flux mean(u_x) + τ jump(u) / h of u_t = u_xx. Without it odd degrees lose an
/// order. This much restores it; more would only shorten the stable step. Even degrees need none.
constexpr double viscous_penalty(int degree) {
  return degree % 2 == 0 ? 0 : degree * (degree + 1) / 8.;
}

} // namespace nsfr
