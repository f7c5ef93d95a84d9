#include "app/simulation/shock_remedy.h"

#include <algorithm>
#include <optional>
#include <sstream>

namespace nsfr {
namespace {

/// Collective. The largest value of a scalar output field, if the law has it.
std::optional<double> largest_value(const std::string& name, const Discretization& discretization,
                                    const StateVector& u) {
  const EquationInfo& equation = discretization.problem().equation();
  std::optional<std::size_t> offset;
  std::size_t n_components = 0;
  for (const Field& field : equation.output_fields) {
    if (field.name == name)
      offset = n_components;
    n_components += field.is_vector ? equation.dimension : 1;
  }
  if (!offset)
    return std::nullopt;
  double largest = 0;
  for (int cell = 0; cell < static_cast<int>(discretization.mesh().cells().size()); ++cell) {
    const std::vector<double> values = discretization.output_values(u, cell);
    for (std::size_t i = *offset; i < values.size(); i += n_components)
      largest = std::max(largest, values[i]);
  }
  return discretization.mesh().communicator().max(largest);
}

} // namespace

std::string remedy_minding_shocks(const StepFailure& failure, const Discretization& discretization,
                                  const StateVector& u) {
  if (!failure.may_be_shock)
    return failure.remedy;
  const std::string marching =
      "march in time with Time/Integrator = lsrk45, a Time/End and Scheme/Shock capturing = true";
  const std::optional<double> mach = largest_value("mach", discretization, u);
  const std::optional<double> speed = mach ? mach : largest_value("froude", discretization, u);
  if (!speed)
    return failure.remedy + ". If it has shocks, " + marching;
  // A shock stands still only in a flow that outruns its own waves.
  if (*speed <= 1)
    return failure.remedy;
  std::ostringstream text;
  text.precision(3);
  text << "The " << (mach ? "Mach" : "Froude") << " number reaches " << *speed
       << ", so the flow may have a shock, which a steady solve cannot capture: " << marching
       << ". If it has none: " << failure.remedy;
  return text.str();
}

} // namespace nsfr
