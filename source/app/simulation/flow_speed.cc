#include "app/simulation/flow_speed.h"

#include <algorithm>
#include <optional>
#include <sstream>

#include "nsfr/output/fields/output_values.h"

namespace nsfr {
namespace {

/// Collective. The largest value of a scalar output field, if the law has it.
std::optional<double> largest_value(const std::string& name, const NodalSpace& space,
                                    const StateVector& u) {
  const EquationInfo& equation = space.problem().equation();
  std::optional<std::size_t> offset;
  std::size_t n_components = 0;
  for (const Field& field : equation.output_fields) {
    if (field.name == name)
      offset = n_components;
    n_components += field.is_vector ? equation.dimension : 1;
  }
  if (!offset)
    return std::nullopt;
  const OutputValues output(space);
  double largest = 0;
  for (int cell = 0; cell < static_cast<int>(space.mesh().cells().size()); ++cell) {
    const std::vector<double> values = output.of_cell(u, cell);
    for (std::size_t i = *offset; i < values.size(); i += n_components)
      largest = std::max(largest, values[i]);
  }
  return space.mesh().communicator().max(largest);
}

} // namespace

std::string remedy_minding_shocks(const StepFailure& failure, const NodalSpace& space,
                                  const StateVector& u) {
  if (!failure.may_be_shock)
    return failure.remedy;
  if (space.problem().scheme.shock_capturing)
    return failure.remedy +
           ". If its shocks are strong, march with Time/Integrator = lsrk45 and Time/Steady "
           "tolerance";
  const std::string capturing = "set Scheme/Shock capturing = true";
  const std::optional<double> mach = largest_value("mach", space, u);
  const std::optional<double> speed = mach ? mach : largest_value("froude", space, u);
  if (!speed)
    return failure.remedy + ". If it has shocks, " + capturing;
  // A shock stands still only in a flow that outruns its own waves.
  if (*speed <= 1)
    return failure.remedy;
  std::ostringstream text;
  text.precision(3);
  text << "The " << (mach ? "Mach" : "Froude") << " number reaches " << *speed
       << ", so the flow may have a shock: " << capturing << ". If it has none: " << failure.remedy;
  return text.str();
}

std::optional<Complaint> precision_warning(const RunState& state, bool at_end) {
  constexpr double least_mach = 0.03; // measured; see doc/performance.md
  const SchemeSettings& scheme = state.settings.problem.scheme;
  const auto is_ours = [&](const Complaint& earlier) {
    return earlier.origin.key == scheme.precision_origin.key;
  };
  if (!scheme.single_precision ||
      std::any_of(state.warnings.begin(), state.warnings.end(), is_ours))
    return std::nullopt;
  const double mach = largest_value("mach", *state.discretization, state.u).value_or(1);
  if (!(mach < least_mach) || (mach == 0 && !at_end))
    return std::nullopt;
  std::ostringstream cause;
  cause.precision(2);
  cause << "the Mach number reaches only " << mach << ". Below " << least_mach
        << ", single precision rounds away much of the pressure differences that drive the flow";
  return Complaint{scheme.precision_origin, cause.str(), "Use double precision"};
}

} // namespace nsfr
