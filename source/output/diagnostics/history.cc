#include "nsfr/output/diagnostics/recorder.h"

#include <algorithm>

namespace nsfr {

std::vector<double> History::column(const std::string& name) const {
  const auto found = std::find(columns.begin(), columns.end(), name);
  std::vector<double> values;
  if (found != columns.end())
    for (const std::vector<double>& row : rows)
      values.push_back(row[found - columns.begin()]);
  return values;
}

} // namespace nsfr
