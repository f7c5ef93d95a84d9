// Makes any smooth Fields/Exact a steady solution of the 2D Navier-Stokes equations.
//
// The source comes from the textbook fluxes by finite differences, so it shares no code with the
// solver. The gas is the default one: γ = 1.4, R = 1 and Pr = 0.71.
#pragma once

#include <functional>
#include <valarray>

#include "support/solver.h"
#include "time/vector_operations.h"

namespace nsfr {

class ManufacturedFlow {
public:
  /// `viscosity` is a function of the temperature.
  ManufacturedFlow(Solver& solver, std::function<double(double)> viscosity)
      : solver_(solver), viscosity_(std::move(viscosity)) {}

  StateVector source() const {
    return solver_.system->make_state([&](int cell) {
      std::vector<double> values;
      for (const Point& place : solver_.state_points(cell)) {
        Values sum(0., 4);
        for (int d = 0; d < 2; ++d)
          sum += derivative([&](const Point& x) { return flux(x, d); }, place, d);
        values.insert(values.end(), std::begin(sum), std::end(sum));
      }
      return values;
    });
  }

private:
  using Values = std::valarray<double>;

  static Values derivative(const std::function<Values(const Point&)>& f, const Point& x, int d) {
    const double h = 1e-3;
    const auto at = [&](int steps) {
      Point moved = x;
      moved[d] += steps * h;
      return f(moved);
    };
    return (8. * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * h);
  }

  /// Density, the two velocities and temperature.
  Values fields(const Point& x) const {
    Values w(4);
    solver_.system->problem().fields.exact.evaluate(x, 0, &w[0]);
    w[3] /= w[0];
    return w;
  }

  Values flux(const Point& x, int d) const {
    const auto fields_at = [&](const Point& place) { return fields(place); };
    const Values w = fields(x);
    const Values slope[2] = {derivative(fields_at, x, 0), derivative(fields_at, x, 1)};
    const double mu = viscosity_(w[3]);
    const double mass = w[0] * w[1 + d];
    Values f = {
        mass, mass * w[1], mass * w[2],
        mass * (3.5 * w[3] + (w[1] * w[1] + w[2] * w[2]) / 2) - mu * 3.5 / 0.71 * slope[d][3]};
    f[1 + d] += w[0] * w[3];
    for (int i = 0; i < 2; ++i) {
      const double stress = mu * (slope[d][1 + i] + slope[i][1 + d] -
                                  (i == d ? 2. / 3 * (slope[0][1] + slope[1][2]) : 0));
      f[1 + i] -= stress;
      f[3] -= stress * w[1 + i];
    }
    return f;
  }

  Solver& solver_;
  std::function<double(double)> viscosity_;
};

/// Euler steps, which are enough to follow the small error of a steady solution.
inline void run_with_source(Solver& solver, const StateVector& source, double end) {
  const double limit = make_time_stepper({}, *solver.system)->stability_limit(solver.u);
  const int steps = static_cast<int>(std::ceil(4 * end / limit));
  StateVector rate = solver.system->make_vector();
  for (int step = 0; step < steps; ++step) {
    solver.system->rate(0, solver.u, rate);
    set_sum(rate, rate, 1, source);
    set_sum(solver.u, solver.u, end / steps, rate);
  }
}

} // namespace nsfr
