#include "nsfr/equations/natural_sizes.h"

#include <algorithm>
#include <cmath>

namespace nsfr {

void level_sizes(const PointFunctions& law, Variables kind, const std::vector<double>& state,
                 std::vector<double>& sizes) {
  std::vector<double> curvatures(sizes.size());
  double weightiest = 0;
  for (std::size_t c = 0; c < sizes.size(); ++c) {
    const double step = 1e-6 * sizes[c] + 1e-100;
    for (const double change : {step, -step}) {
      const auto primitive_at = [&](double offset) {
        std::vector<double> moved = state;
        moved[c] += offset;
        return kind == Variables::primitive ? moved : law.to_primitive(moved);
      };
      const std::vector<double> from = primitive_at(0), to = primitive_at(change);
      const std::vector<double> u0 = law.to_conserved(from), v0 = law.entropy_variables(from);
      const std::vector<double> u1 = law.to_conserved(to), v1 = law.entropy_variables(to);
      for (std::size_t k = 0; k < sizes.size(); ++k)
        curvatures[c] += (u1[k] - u0[k]) / step * (v1[k] - v0[k]) / step / 2;
    }
    weightiest = std::max(weightiest, curvatures[c] * sizes[c] * sizes[c]);
  }
  for (std::size_t c = 0; c < sizes.size(); ++c)
    if (curvatures[c] > 0)
      sizes[c] = std::sqrt(weightiest / curvatures[c]);
}

} // namespace nsfr
