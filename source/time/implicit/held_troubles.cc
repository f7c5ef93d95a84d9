#include "nsfr/time/implicit/held_troubles.h"

#include <algorithm>

namespace nsfr {
namespace {

/// A shock that the sensor barely sees still has too little damping for Newton's method.
constexpr double gain = 2;
/// A trouble changes only if it is off by this much, and then rises this much too far.
constexpr double slack = 0.05;

} // namespace

bool HeldTroubles::follow(const StateVector& u, double kept) {
  if (!active_)
    return false;
  const std::vector<double> sensed = system_.sense_troubles(u);
  troubles_.resize(sensed.size());
  bool has_changed = false;
  for (std::size_t i = 0; i < sensed.size(); ++i) {
    const double before = troubles_[i];
    const double wanted = std::min(1., gain * sensed[i]);
    if (wanted > before + slack)
      troubles_[i] = std::min(1., wanted + slack);
    else if (kept < 1 && before > wanted + 2 * slack)
      troubles_[i] = wanted + kept * (before - wanted);
    else if (kept < 1 && wanted == 0)
      troubles_[i] = 0;
    has_changed = has_changed || troubles_[i] != before;
  }
  system_.hold_troubles(troubles_);
  return system_.communicator().any(has_changed);
}

void HeldTroubles::release() {
  troubles_.clear();
  if (active_)
    system_.hold_troubles({});
}

} // namespace nsfr
