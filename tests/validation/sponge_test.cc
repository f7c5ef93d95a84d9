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
    const Point middle = solver.map(cell).middle();
    for (const Point& place : solver.state_points(cell)) {
      solver.system->problem().model->to_primitive(state, state);
      // Moved a little into the cell, since a face has a node on either side.
      const Point own = place + 0.01 * (middle - place);
      if (std::abs(own[0]) < 1 && std::abs(own[1]) < 1)
        pressures[{std::lround(1e4 * own[0] + 0.1), std::lround(1e4 * own[1] + 0.1)}] = state[3];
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

          "Scheme/Interface flux=roe",
          "Time/Step=0.02",

          "Mesh/Lower corner=" + pair(left, bottom),
          "Mesh/Upper corner=" + pair(right, top),
          "Mesh/Cells=" + pair(4 * (right - left), 4 * (top - bottom)),
          "Boundary default/Type=farfield"};
}

/// The largest error of the pressure over all times, over the largest disturbance that reaches
/// x = 1. Without a sponge the mesh ends there.
void expect_quiet(const Settings& flow, const Settings& far, const Settings& near,
                  const Settings& sponge) {
  std::array<Solver, 3> solvers{Solver(far + flow), Solver(near + flow), Solver(sponge + flow)};
  double amplitude = 0;
  std::array<double, 3> errors{};
  for (int step = 1; !solvers[0].stepper().finished(); ++step) {
    for (Solver& solver : solvers)
      ASSERT_EQ(solver.try_step(), "");
    if (step % 4 != 0)
      continue;
    const auto reference = inner_pressures(solvers[0]);
    for (auto node = reference.lower_bound({9900, 0}); node != reference.end(); ++node)
      amplitude = std::max(amplitude, std::abs(node->second - 1 / 1.4));
    for (const int k : {1, 2})
      for (const auto& [place, pressure] : inner_pressures(solvers[k]))
        errors[k] = std::max(errors[k], std::abs(pressure - reference.at(place)));
  }
  std::cout << "comes back: " << errors[1] / amplitude << ", with a sponge "
            << errors[2] / amplitude << "\n";
  EXPECT_GT(errors[1], 0.04 * amplitude);
  EXPECT_LT(errors[2], 0.01 * amplitude);
}

TEST(Sponge, ReturnsUnderAHundredthOfAPulse) {
  const std::string bell = "1e-3*exp(-(x^2 + y^2)/0.04)";
  expect_quiet(
      {"Fields/Initial=1 + " + bell + "; 0; 0; 1/1.4 + " + bell, "Time/End=10",
       "Boundary x-/Type=slip-wall", "Boundary y-/Type=slip-wall"},
      box(0, 6, 0, 6), box(0, 1, 0, 1),
      box(0, 4, 0, 4) + Settings{"Fields/Sponge rate=(max(0, x - 1)/3)^2 + (max(0, y - 1)/3)^2"});
}

TEST(Sponge, ReturnsUnderAHundredthOfAVortex) {
  // It drifts at Mach 0.5, and turns at up to Mach 0.1.
  const std::string bell = "exp(0.5 - (x^2 + y^2)/0.08)", heat = "(1 - 0.2*0.1^2*" + bell + "^2)";
  expect_quiet({"Fields/Initial=" + heat + "^2.5; 0.5 - 0.5*y*" + bell + "; 0.5*x*" + bell + ";" +
                    heat + "^3.5/1.4",
                "Boundary default/State=1; 0.5; 0; 1/1.4", "Time/End=15"},
               box(-2, 9, -2, 2), box(-2, 1, -2, 2),
               box(-2, 4, -2, 2) + Settings{"Fields/Sponge rate=2*(max(0, x - 1)/3)^3"});
}

} // namespace
} // namespace nsfr
