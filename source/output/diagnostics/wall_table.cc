#include "output/diagnostics/wall_table.h"

namespace nsfr {
namespace {

/// The first node's distance in wall units: times the friction velocity √(τ / ρ), over ν.
double y_plus(const BoundarySample& sample, double friction, const EquationInfo& equation) {
  if (friction == 0)
    return 0;
  return sample.node_distance * std::sqrt(friction * sample.density) /
         equation.viscosity_at(sample.temperature);
}

} // namespace

std::vector<std::string> wall_columns(const EquationInfo& equation, bool has_reference) {
  const int dimension = equation.dimension;
  std::vector<std::string> columns{"x", "y", "z"};
  columns.resize(dimension);
  columns = variable_names(columns, "normal", dimension, {"area", "pressure"});
  if (equation.viscous)
    columns = variable_names(columns, "friction", dimension);
  if (equation.gas_constant > 0)
    columns.insert(columns.end(), {"density", "temperature", "heat_flux", "y_plus"});
  if (has_reference)
    columns.insert(columns.end(), {"cp", "cf"});
  return columns;
}

void append_wall_row(const BoundarySample& sample, const EquationInfo& equation,
                     const std::optional<ReferenceFlow>& reference, std::vector<double>& rows) {
  const auto append = [&](const Point& vector) {
    rows.insert(rows.end(), vector.begin(), vector.begin() + equation.dimension);
  };
  const double pressure = dot(sample.inviscid_traction, sample.normal);
  const Point friction =
      sample.viscous_traction - dot(sample.viscous_traction, sample.normal) * sample.normal;
  append(sample.place);
  append(sample.normal);
  rows.insert(rows.end(), {sample.area, pressure});
  if (equation.viscous)
    append(friction);
  if (equation.gas_constant > 0)
    rows.insert(rows.end(), {sample.density, sample.temperature, sample.heat_flux,
                             y_plus(sample, norm(friction), equation)});
  if (!reference)
    return;
  const double sign = dot(friction, reference->drag_direction) < 0 ? -1 : 1;
  rows.insert(rows.end(), {(pressure - reference->pressure) / reference->dynamic_pressure,
                           sign * norm(friction) / reference->dynamic_pressure});
}

} // namespace nsfr
