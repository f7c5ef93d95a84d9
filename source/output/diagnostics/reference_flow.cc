#include "nsfr/output/diagnostics/reference_flow.h"

#include <algorithm>

namespace nsfr {
namespace {

Point point_of(const std::vector<double>& numbers) {
  Point point{};
  std::copy(numbers.begin(), numbers.end(), point.begin());
  return point;
}

/// Sets the pressures and the direction of drag. False after a fault.
bool take_stream(const Formulas& state, int dimension, Section& output, ReferenceFlow& flow) {
  std::vector<double> values(state.size());
  state.evaluate(flow.moment_centre, 0, values.data());
  const Point velocity = point_of({&values[1], &values[1] + dimension});
  flow.pressure = values[dimension + 1];
  flow.dynamic_pressure = 0.5 * values[0] * dot(velocity, velocity);
  flow.drag_direction = (1 / norm(velocity)) * velocity;
  if (state.depends_on_time())
    output.reject("Reference state", "it depends on t", "Give the steady free stream");
  else if (!(flow.dynamic_pressure > 0 && std::isfinite(flow.dynamic_pressure + flow.pressure)))
    output.reject("Reference state",
                  "coefficients need a finite state with a dynamic pressure above zero",
                  "Give the density, velocity and pressure of the free stream");
  return !output.faulty("Reference state");
}

/// From the part of `wanted` that is square to the stream.
void take_lift_direction(const Point& wanted, Section& output, ReferenceFlow& flow) {
  const Point across = wanted - dot(wanted, flow.drag_direction) * flow.drag_direction;
  if (norm(across) > 1e-8 * std::max(norm(wanted), output.given("Lift direction") ? 0. : 1.))
    flow.lift_direction = (1 / norm(across)) * across;
  else
    output.reject("Lift direction",
                  output.given("Lift direction")
                      ? "it has no part across the stream"
                      : "a stream along z has no usual direction of lift",
                  "Give a direction across the stream of Reference state");
}

} // namespace

std::optional<ReferenceFlow> read_reference_flow(Section& output, const Problem& problem) {
  const int dimension = problem.mesh.dimension;
  const Formulas state = output.formulas(
      {"Reference state", "",
       "The free stream of a gas, like Initial. With it, Forces also gives the coefficients of "
       "lift, drag, moment, pressure and friction."},
      problem.equation().primitive);
  ReferenceFlow flow;
  flow.area = output.number({"Reference area", "1", "For the coefficients. In 2D it is a length."},
                            Range::above(0));
  flow.length =
      output.number({"Reference length", "1", "For the moment's coefficient."}, Range::above(0));
  flow.moment_centre = point_of(output.numbers(
      {"Moment centre", "0", "The point about which the moment is taken."}, dimension, true));
  const std::vector<double> lift = output.numbers(
      {"Lift direction", "",
       "Lift is along the part of this that is square to the stream. By default it is the stream "
       "turned by 90 degrees about z."},
      dimension);

  const bool is_gas = problem.equation().gas_constant > 0;
  if (!is_gas || !output.given("Forces"))
    output.ignore("Reference state",
                  is_gas ? "Forces names no boundary" : "this equation is not that of a gas");
  if (state.empty() || !is_gas || !output.given("Forces")) {
    for (const char* key :
         {"Reference area", "Reference length", "Moment centre", "Lift direction"})
      output.ignore(key, "there are no coefficients without Forces and a gas's Reference state");
    return std::nullopt;
  }
  if (take_stream(state, dimension, output, flow) && dimension > 1)
    take_lift_direction(lift.empty() ? cross({0, 0, 1}, flow.drag_direction) : point_of(lift),
                        output, flow);
  return flow;
}

} // namespace nsfr
