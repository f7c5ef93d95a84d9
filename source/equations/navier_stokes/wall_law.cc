#include "nsfr/equations/navier_stokes/wall_law.h"

#include <algorithm>
#include <cmath>

namespace nsfr {
namespace {

constexpr double karman = 0.41;
constexpr double intercept = 5.2;
/// Below this u⁺ = y⁺ to rounding.
constexpr double laminar_reynolds = 1e-8;

/// Van Driest's effective speed over the true one: the mean of √(ρ / ρ_wall) over the speeds from 0
/// to the sample's. The temperature is Walz's parabola in the speed.
double van_driest_factor(double of_wall, double of_recovery, double of_sample) {
  const auto at = [&](double share) {
    return std::sqrt(of_wall / (of_wall + share * (of_recovery - of_wall) +
                                share * share * (of_sample - of_recovery)));
  };
  const double gauss_node = std::sqrt(0.15);
  return (5 * at(0.5 - gauss_node) + 8 * at(0.5) + 5 * at(0.5 + gauss_node)) / 18;
}

} // namespace

double speed_in_wall_units(double reynolds) {
  double u = std::sqrt(reynolds);
  if (reynolds < laminar_reynolds)
    return u;
  u = std::min(u, std::log(1 + reynolds / 11) / karman + intercept);
  const double weight = std::exp(-karman * intercept);
  // Newton's method for log(u⁺ y⁺) as a function of log u⁺, which is convex and nearly straight.
  for (int iteration = 0; iteration < 50; ++iteration) {
    const double z = karman * u;
    const double tail = std::exp(z) - 1 - z - z * z / 2;
    const double y = u + weight * (tail - z * z * z / 6);
    const double step = std::log(u * y / reynolds) * y / (y + u + weight * z * tail);
    u = step > 0 ? u / (1 + step) : u * (1 - step);
    if (!(std::abs(step) > 1e-7))
      break;
  }
  return u;
}

void WallLaw::set_fluxes(const WallSample& sample, double* data) const {
  const int dimension = gas_.dimension;
  const auto vector_in = [dimension](const double* values) {
    Point vector{};
    std::copy_n(values + 1, dimension, vector.begin());
    return vector;
  };
  const auto along_wall = [&](const Point& vector) {
    return vector - dot(vector, sample.unit_normal) * sample.unit_normal;
  };
  const double density = sample.conserved[0];
  const Point velocity = (1 / density) * vector_in(sample.conserved);
  const double pressure =
      (gas_.gamma - 1) * (sample.conserved[dimension + 1] - density * dot(velocity, velocity) / 2);
  const Point wall_velocity = along_wall(vector_in(data));
  const double given_temperature = data[dimension + 1];
  std::fill_n(data, dimension + 2, 0.);
  // Beside a shock the polynomial may be no gas between its nodes. The wall then does nothing.
  if (density <= 0 || pressure <= 0)
    return;

  const Point slip = along_wall(velocity) - wall_velocity;
  const double speed = norm(slip);
  const double heat_capacity = gas_.gamma * gas_.gas_constant / (gas_.gamma - 1);
  const double temperature = pressure / (gas_.gas_constant * density);
  const double recovery = temperature + recovery_factor_ * speed * speed / (2 * heat_capacity);
  const double wall_temperature = given_temperature > 0 ? given_temperature : recovery;
  const double viscosity = transport_.viscosity_at(wall_temperature);
  const double factor = van_driest_factor(wall_temperature, recovery, temperature);
  const double reynolds =
      density * temperature / wall_temperature * factor * speed * sample.distance / viscosity;

  // The stress is ρ_wall (factor × speed / u⁺)². Over the speed, it stays finite in gas at rest.
  const double drag =
      factor * viscosity / sample.distance *
      (reynolds < laminar_reynolds ? 1 : reynolds / square(speed_in_wall_units(reynolds)));
  for (int d = 0; d < dimension; ++d)
    data[1 + d] = -drag * slip[d];
  // Colburn's analogy: the Stanton number is half the friction coefficient over Pr^(2/3).
  const double heat_to_wall =
      drag * heat_capacity * (recovery - wall_temperature) / square(recovery_factor_);
  data[dimension + 1] = -drag * dot(slip, wall_velocity) - heat_to_wall;
}

BoundaryCondition read_boundary_with_wall_law(Section& section, const GasSettings& gas,
                                              const Transport& transport) {
  BoundaryCondition condition = gas.read_boundary(section, true, true);
  const std::string key = "Sampling distance";
  const Formulas distance = section.formulas(
      {key, "",
       "wall-model: how far from the wall the law reads the flow. By default that is just beyond "
       "the wall's own cell."},
      {key});
  if (GasBoundary{condition.type} != GasBoundary::modelled_wall) {
    section.ignore(key, "a boundary of this type does not use it");
    return condition;
  }
  if (transport.viscosity == 0)
    section.reject("Type", "a wall-model needs a viscosity above 0",
                   "Set Equation/Viscosity, or use slip-wall");
  if (distance.depends_on_time())
    section.reject(key, "the distance cannot change in time", "Take t out of it");
  if (!distance.empty())
    condition.data.push_back({distance, 0, BoundaryCondition::Values::positive});
  condition.wall_law = std::make_shared<WallLaw>(gas, transport);
  return condition;
}

} // namespace nsfr
