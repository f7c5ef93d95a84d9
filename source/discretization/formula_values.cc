#include "discretization/formula_values.h"

#include <algorithm>
#include <cmath>

#include "nsfr/base/text.h"

namespace nsfr {

void require_usable(double value, bool positive, const std::string& name, const Point& place,
                    int dimension, const Origin& origin) {
  if (!std::isfinite(value))
    throw input_error(origin, name + " is not finite at " + describe(place, dimension),
                      "Look for a division by zero, or a root or logarithm of a negative number");
  if (positive && value <= 0)
    throw input_error(origin,
                      name + " is " + shortest_text(value) + " at " + describe(place, dimension),
                      "It must be positive everywhere");
}

void require_admissible(const double* primitive, const EquationInfo& equation, const Point& place,
                        const Origin& origin) {
  const std::vector<int>& positive = equation.positive_primitives;
  for (int c = 0; c < static_cast<int>(equation.primitive.size()); ++c)
    require_usable(primitive[c], std::count(positive.begin(), positive.end(), c) > 0,
                   equation.primitive[c], place, equation.dimension, origin);
}

} // namespace nsfr
