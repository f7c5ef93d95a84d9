#include "nsfr/output/diagnostics/forces.h"

#include <algorithm>
#include <numeric>

#include "nsfr/base/point.h"
#include "nsfr/base/text.h"
#include "nsfr/discretization/boundary_settings.h"
#include "nsfr/output/files/csv.h"
#include "nsfr/output/files/file_names.h"
#include "output/diagnostics/wall_table.h"

namespace nsfr {
namespace {

constexpr std::array<const char*, 3> axes{"x", "y", "z"};

/// The whole force, its inviscid part and its viscous part.
std::vector<double> force_sums(const std::vector<BoundarySample>& samples, int dimension) {
  std::vector<double> parts(3 * dimension);
  for (const BoundarySample& sample : samples)
    for (int d = 0; d < dimension; ++d) {
      parts[dimension + d] += sample.area * sample.inviscid_traction[d];
      parts[2 * dimension + d] += sample.area * sample.viscous_traction[d];
    }
  for (int d = 0; d < dimension; ++d)
    parts[d] = parts[dimension + d] + parts[2 * dimension + d];
  return parts;
}

/// In the order of Forces::later_columns(). The coefficients count the pressure from that of the
/// stream, which matters on a wall that is not closed.
std::vector<double> later_sums(const std::vector<BoundarySample>& samples,
                               const ReferenceFlow& flow) {
  std::vector<double> sums(5);
  for (const BoundarySample& sample : samples) {
    const Point force =
        sample.area / (flow.dynamic_pressure * flow.area) *
        (sample.inviscid_traction - flow.pressure * sample.normal + sample.viscous_traction);
    sums[0] += sample.area * sample.mass_flux;
    sums[1] += sample.area * sample.heat_flux;
    sums[2] += dot(force, flow.lift_direction);
    sums[3] += dot(force, flow.drag_direction);
    sums[4] +=
        dot(cross(sample.place - flow.moment_centre, force), flow.moment_axis()) / flow.length;
  }
  return sums;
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

Forces::Forces(const NodalSpace& space, Gauges& gauges, const OutputSettings& settings)
    : space_(space), gauges_(gauges), reference_(settings.reference) {
  for (const std::string& name : settings.forces)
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

std::vector<std::string> Forces::later_columns(const std::string& name,
                                               const EquationInfo& equation, bool has_reference) {
  std::vector<std::string> result{"mass_flow_", "heat_flow_", "lift_", "drag_", "moment_"};
  result.resize(has_reference ? 5 : equation.gas_constant > 0 ? 2 : 1);
  for (std::string& column : result)
    column += name;
  return result;
}

Forces::Totals Forces::totals(double time, const StateVector& u) const {
  const EquationInfo& equation = space_.problem().equation();
  const auto add = [&](const std::vector<std::string>& names, std::vector<double> sums,
                       std::vector<NamedValue>& values) {
    space_.mesh().communicator().sum(sums);
    for (std::size_t i = 0; i < names.size(); ++i)
      values.push_back({names[i], sums[i]});
  };
  Totals result;
  for (const Wall& wall : walls_) {
    const std::vector<BoundarySample> own = samples(time, u, wall);
    add(columns(wall.name, equation), force_sums(own, equation.dimension), result.forces);
    add(later_columns(wall.name, equation, reference_.has_value()),
        later_sums(own, reference_.value_or(ReferenceFlow())), result.later);
  }
  return result;
}

void Forces::write_walls(double time, const StateVector& u, RunDirectory& directory) const {
  const EquationInfo& equation = space_.problem().equation();
  const std::vector<std::string> header = wall_columns(equation, reference_.has_value());
  for (const Wall& wall : walls_) {
    std::vector<double> own;
    for (const BoundarySample& sample : samples(time, u, wall))
      append_wall_row(sample, equation, reference_, own);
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
