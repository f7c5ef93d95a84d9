#include "time/implicit/line_search.h"

#include <cmath>

#include "time/vector_operations.h"

namespace nsfr {

double search_line(OdeSystem& system, double time, const StateVector& u, const StateVector& delta,
                   StateVector& trial, const std::function<bool(double)>& is_better) {
  // Density and pressure are concave in the state. If they are positive this much further on,
  // they keep a fifth of their values.
  constexpr double margin = 1.25;
  constexpr int max_halvings = 5;
  for (int halvings = 0; halvings <= max_halvings; ++halvings) {
    const double share = std::ldexp(1., -halvings);
    set_sum(trial, u, margin * share, delta);
    if (!system.survey(time, trial).admissible)
      continue;
    set_sum(trial, u, share, delta);
    if (is_better(share))
      return share;
  }
  return 0;
}

} // namespace nsfr
