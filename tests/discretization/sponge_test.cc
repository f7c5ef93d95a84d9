// What comes back from the far field, against a run whose boundaries are too far away to matter.
#include <gtest/gtest.h>

#include <iostream>

#include "support/solver.h"

namespace nsfr {
namespace {

/// The pressure at the nodes with x and y below 1, by their place.
std::map<std::pair<long, long>, double> inner_pressures(const Solver& solver) {
  std::map<std::pair<long, long>, double> pressures;
  for (int cell = 0; cell < static_cast<int>(solver.system->mesh().cells().size()); ++cell) {
    std::vector<double> values = solver.system->read_cell(solver.u, cell);
    double* state = values.data();
    for (const Point& place : solver.state_points(cell)) {
      solver.system->problem().model->to_primitive(state, state);
      if (std::abs(place[0]) < 1 && std::abs(place[1]) < 1)
        pressures[{std::lround(1e4 * place[0]), std::lround(1e4 * place[1])}] = state[3];
      state += 4;
    }
  }
  return pressures;
}

/// The cells are a quarter wide. The speed of sound is 1.
Settings box(int left, int right, int bottom, int top) {
  const auto pair = [](int a, int b) { return std::to_string(a) + ", " + std::to_string(b); };
  return {"Equation/Name=euler",
          "Equation/Dimension=2",
          "Scheme/Quadrature=gauss",
          "Scheme/Interface flux=roe",
          "Time/Step=0.0125",
          "Time/End=8",
          "Mesh/Lower corner=" + pair(left, bottom),
          "Mesh/Upper corner=" + pair(right, top),
          "Mesh/Cells=" + pair(4 * (right - left), 4 * (top - bottom)),
          "Boundary default/Type=farfield"};
}

const Settings sponge{"Fields/Sponge rate=3*(max(0, abs(x) - 1)/2)^2 + 3*(max(0, abs(y) - 1)/2)^2"};

struct Errors {
  double amplitude = 0; ///< of the reference's pressure on the nodes next to x = 1
  std::vector<double> largest;
};

/// Of each of the cases after the first, over all times.
Errors errors_of(const std::vector<Settings>& cases) {
  std::vector<Solver> solvers(cases.begin(), cases.end());
  Errors errors{0, std::vector<double>(cases.size())};
  for (int step = 1; !solvers[0].stepper().finished(); ++step) {
    for (Solver& solver : solvers)
      EXPECT_EQ(solver.try_step(), "");
    if (step % 4 != 0)
      continue;
    const auto reference = inner_pressures(solvers[0]);
    errors.amplitude =
        std::max(errors.amplitude, std::abs(reference.lower_bound({9800, 0})->second - 1 / 1.4));
    for (std::size_t k = 1; k < solvers.size(); ++k)
      for (const auto& [place, pressure] : inner_pressures(solvers[k]))
        errors.largest[k] = std::max(errors.largest[k], std::abs(pressure - reference.at(place)));
  }
  for (std::size_t k = 1; k < solvers.size(); ++k)
    std::cout << "reflected: " << errors.largest[k] / errors.amplitude << "\n";
  return errors;
}

void expect_quiet(const Settings& flow, const Settings& far, const Settings& near,
                  const Settings& padded) {
  const Errors errors = errors_of({far + flow, near + flow, padded + flow, padded + flow + sponge});
  EXPECT_GT(errors.largest[1], 0.02 * errors.amplitude);
  EXPECT_LT(errors.largest[3], 0.01 * errors.amplitude);
}

TEST(Sponge, ReturnsUnderAHundredthOfAPulse) {
  const std::string bell = "1e-3*exp(-(x^2 + y^2)/0.04)";
  expect_quiet({"Fields/Initial=1 + " + bell + "; 0; 0; 1/1.4 + " + bell,
                "Boundary x-/Type=slip-wall", "Boundary y-/Type=slip-wall"},
               box(0, 5, 0, 5), box(0, 1, 0, 1), box(0, 3, 0, 3));
}

TEST(Sponge, ReturnsUnderAHundredthOfAVortex) {
  const std::string bell = "exp(0.5 - (x^2 + y^2)/0.08)", heat = "(1 - 0.2*0.1^2*" + bell + "^2)";
  expect_quiet({"Fields/Initial=" + heat + "^2.5; 0.5 - 0.5*y*" + bell + "; 0.5*x*" + bell + ";" +
                    heat + "^3.5/1.4",
                "Boundary default/State=1; 0.5; 0; 1/1.4"},
               box(-3, 6, -3, 3), box(-1, 1, -1, 1), box(-3, 3, -3, 3));
}

} // namespace
} // namespace nsfr
