#include "nsfr/mesh/build/where.h"

#include <cmath>

#include "mesh/build/regions.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

const Key where_key{"Where", "",
                    "A formula of x, y and z, such as `x < 1e-9 && abs(y) < 0.05`. It makes this "
                    "boundary of the boundary faces whose centres pass, whatever their names."};

} // namespace

Formulas read_where(Section& boundary) {
  return boundary.formulas(where_key, {"the test"});
}

bool Region::holds(const Point& place) const {
  double value = 0;
  test.evaluate(place, 0, &value);
  if (std::isnan(value))
    throw InputFault(test.origin(), "the formula has no value at " + describe(place, 3),
                     "Give one that is defined on the whole boundary");
  return value != 0;
}

std::optional<std::vector<Region>> read_regions(Parameters& parameters) {
  std::vector<Region> regions;
  bool is_sound = true;
  for (const std::string& label : parameters.labels("Boundary")) {
    Section section = parameters.section("Boundary " + label);
    if (!section.given(where_key.name))
      continue;
    const Formulas test = read_where(section);
    if (same_name(label, "default"))
      section.reject(where_key.name, "the default condition is for all faces that have no other",
                     "Give this subsection a name of its own");
    else if (test.depends_on_time())
      section.reject(where_key.name, "the formula depends on t, but a boundary cannot move",
                     "Use only x, y and z");
    if (section.faulty(where_key.name))
      is_sound = false;
    else if (!test.empty())
      regions.push_back({label, test});
  }
  return is_sound ? std::optional(regions) : std::nullopt;
}

} // namespace nsfr
