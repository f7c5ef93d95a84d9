#include "nsfr/output/diagnostics/forces.h"

#include <algorithm>
#include <numeric>

#include "nsfr/base/point.h"
#include "nsfr/base/text.h"
#include "nsfr/discretization/boundary_settings.h"
#include "nsfr/output/files/csv.h"
#include "nsfr/output/files/file_names.h"

namespace nsfr {
namespace {

constexpr std::array<const char*, 3> axes{"x", "y", "z"};

std::vector<std::string> wall_columns(int dimension, bool viscous) {
  std::vector<std::string> columns;
  const auto add_vector = [&](const std::string& prefix) {
    for (int d = 0; d < dimension; ++d)
      columns.push_back(prefix + axes[d]);
  };
  add_vector("");
  add_vector("normal_");
  columns.insert(columns.end(), {"area", "pressure"});
  if (viscous)
    add_vector("friction_");
  return columns;
}

void append_wall_row(const BoundarySample& sample, int dimension, bool viscous,
                     std::vector<double>& rows) {
  rows.insert(rows.end(), sample.place.begin(), sample.place.begin() + dimension);
  rows.insert(rows.end(), sample.normal.begin(), sample.normal.begin() + dimension);
  rows.insert(rows.end(), {sample.area, dot(sample.inviscid_traction, sample.normal)});
  const double normal_stress = dot(sample.viscous_traction, sample.normal);
  for (int d = 0; viscous && d < dimension; ++d)
    rows.push_back(sample.viscous_traction[d] - normal_stress * sample.normal[d]);
}

/// All ranks' rows on the root, sorted, so that their order does not depend on the ranks.
std::vector<std::vector<double>> gather_rows(const std::vector<double>& own, std::size_t width,
                                             const Communicator& communicator) {
  const int count = static_cast<int>(own.size());
  std::vector<int> counts(communicator.size());
  MPI_Gather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, 0, communicator.handle());
  std::vector<int> starts(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<double> all(starts.back());
  MPI_Gatherv(own.data(), count, MPI_DOUBLE, all.data(), counts.data(), starts.data(), MPI_DOUBLE,
              0, communicator.handle());
  std::vector<std::vector<double>> rows;
  for (std::size_t start = 0; start < all.size(); start += width)
    rows.emplace_back(all.data() + start, all.data() + start + width);
  std::sort(rows.begin(), rows.end());
  return rows;
}

} // namespace

Forces::Forces(const NodalSpace& space, Gauges& gauges, const std::vector<std::string>& names)
    : space_(space), gauges_(gauges) {
  for (const std::string& name : names)
    walls_.push_back({name, boundaries_in_group(space.mesh().boundaries(), name)});
}

std::vector<BoundarySample> Forces::samples(double time, const StateVector& u,
                                            const Wall& wall) const {
  std::vector<BoundarySample> all;
  for (const int boundary : wall.boundaries) {
    const std::vector<BoundarySample> part = gauges_.boundary_samples(time, u, boundary);
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

std::vector<std::string> Forces::columns(const std::string& name, const EquationInfo& equation) {
  std::vector<std::string> result;
  for (const std::string prefix : {"force_", "pressure_force_", "viscous_force_"})
    for (int d = 0; d < equation.dimension && (equation.viscous || prefix == "force_"); ++d)
      result.push_back(join({prefix + axes[d], name}, "_"));
  return result;
}

std::vector<NamedValue> Forces::totals(double time, const StateVector& u) const {
  const int dimension = space_.mesh().dimension();
  std::vector<NamedValue> result;
  for (const Wall& wall : walls_) {
    std::vector<double> parts(3 * dimension); // the whole, the inviscid part, the viscous part
    for (const BoundarySample& sample : samples(time, u, wall))
      for (int d = 0; d < dimension; ++d) {
        parts[dimension + d] += sample.area * sample.inviscid_traction[d];
        parts[2 * dimension + d] += sample.area * sample.viscous_traction[d];
      }
    space_.mesh().communicator().sum(parts);
    for (int d = 0; d < dimension; ++d)
      parts[d] = parts[dimension + d] + parts[2 * dimension + d];

    const std::vector<std::string> names = columns(wall.name, space_.problem().equation());
    for (std::size_t i = 0; i < names.size(); ++i)
      result.push_back({names[i], parts[i]});
  }
  return result;
}

void Forces::write_walls(double time, const StateVector& u, RunDirectory& directory) const {
  const int dimension = space_.mesh().dimension();
  const bool viscous = space_.problem().equation().viscous;
  const std::vector<std::string> header = wall_columns(dimension, viscous);
  for (const Wall& wall : walls_) {
    std::vector<double> own;
    for (const BoundarySample& sample : samples(time, u, wall))
      append_wall_row(sample, dimension, viscous, own);
    std::string text = csv_line(header);
    for (const auto& row : gather_rows(own, header.size(), space_.mesh().communicator()))
      text += csv_line(row);
    directory.write("wall_" + file_name_part(wall.name) + ".csv", text);
  }
}

bool Forces::is_wall_file(const std::string& name) {
  return starts_with(name, "wall_");
}

} // namespace nsfr
