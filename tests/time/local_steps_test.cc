// Local time steps: conservation, order, stability, and the same result on any number of ranks.
#include <gtest/gtest.h>

#include "support/adapted_meshes.h"
#include "support/gas_cases.h"

namespace nsfr {
namespace {

const Settings local = {"Time/Local steps=true"};

Settings wavy_gas(int dimension) {
  return {"Equation/Name=euler",
          "Fields/Initial=" + gas_formulas(dimension, "1 + 0.2*sin(pi*(x + y))",
                                           {"0.5", "0.2*cos(pi*x)", "0.1"}, "1 + 0.1*cos(pi*x)")};
}

/// Its cells differ in size by a factor of about 9.
Settings graded_box(int dimension) {
  return periodic_box(dimension, dimension == 1 ? "24" : "12, 6") +
         Settings{dimension == 1 ? "Mesh/Mapping=x + 0.27*sin(pi*x)"
                                 : "Mesh/Mapping=x + 0.27*sin(pi*x); y + 0.2*sin(pi*y)"};
}

Settings spot(int dimension) {
  const int levels = dimension == 2 ? 3 : 2;
  return periodic_box(dimension, dimension == 2 ? "5" : "3") + warp(dimension) +
         Settings{"Adaptivity/Levels=" + std::to_string(levels), "Adaptivity/Indicator=none",
                  dimension == 2 ? "Adaptivity/Region=3*(x < 0.35 && y < 0.35 && x + y < 0.5)"
                                 : "Adaptivity/Region=2*(max(x, max(y, z)) < 0.45)"};
}

std::vector<Settings> uneven_cases() {
  return {graded_box(1) + wavy_gas(1),
          graded_box(1) + wavy_gas(1) + viscous + Settings{"Scheme/Quadrature=gauss"},
          graded_box(2) + wavy_gas(2) + Settings{"Scheme/Correction=plus"},
          spot(2) + wavy_gas(2) + all_quadratures()[2],
          spot(2) + wavy_gas(2) + viscous + Settings{"Equation/Viscosity=0.005"},
          spot(3) + wavy_gas(3) + Settings{"Scheme/Degree=2"}};
}

TEST(LocalStepsParallel, ConserveAndGiveWhatOneRankGives) {
  for (const Settings& each : uneven_cases()) {
    const Settings settings = each + local + Settings{"Time/Max steps=4"};
    SCOPED_TRACE(join(settings, " | "));
    Solver solver(settings), alone(settings, MPI_COMM_SELF);
    const auto before = solver.history();
    EXPECT_LT(largest_change(before, solver.run().history()), 2e-14);
    EXPECT_GT(solver.stepper().state().rhs_evaluations, 3 * 4);
    EXPECT_LT(solver.largest_difference(solver.u, alone, alone.run().u), 1e-11);
  }
}

TEST(LocalSteps, AreOfThirdOrderInTime) {
  for (const Settings& each : uneven_cases()) {
    const Settings settings = each + Settings{"Time/End=0.04", "Fields/Source="};
    SCOPED_TRACE(join(settings, " | "));
    Solver reference(settings + Settings{"Time/CFL=0.15"});
    reference.run();
    const int n_steps =
        static_cast<int>(Solver(settings + local).run().stepper().state().steps) + 1;
    const auto error = [&](int factor) {
      Solver solver(settings + local +
                    Settings{"Time/Step=0.04/" + std::to_string(factor * n_steps)});
      return solver.largest_difference(solver.run().u, reference, reference.u);
    };
    const double coarse = error(2), fine = error(4);
    EXPECT_GT(std::log2(coarse / fine), 2.8) << coarse << " and " << fine;
  }
}

TEST(LocalSteps, KeepAFreeStream) {
  Solver solver(spot(2) + uniform_gas(2) + local + Settings{"Time/Max steps=10"});
  const StateVector start = solver.u;
  EXPECT_LT(solver.largest_difference(solver.run().u, solver, start), 1e-12);
}

TEST(LocalSteps, DampNoiseAtTheDefaultStep) {
  for (const Settings& mesh : {graded_box(1), graded_box(2), spot(2)})
    for (const Settings& scheme :
         {Settings{}, Settings{"Scheme/Quadrature=gauss"}, Settings{"Scheme/Correction=plus"},
          Settings{"Scheme/Degree=1"}, viscous}) {
      const int dimension = mesh[0].back() - '0';
      const Settings settings =
          mesh + uniform_gas(dimension) + scheme + local +
          Settings{dimension == 1 ? "Time/Max steps=400" : "Time/Max steps=50", "Time/End=1000"};
      SCOPED_TRACE(join(settings, " | "));
      Solver solver(settings);
      solver.perturb(1e-3);
      const double first = solver.largest(solver.rate());
      ASSERT_EQ(solver.try_run(), "");
      EXPECT_LT(solver.largest(solver.rate()), 0.2 * first);
    }
}

TEST(LocalSteps, CarryAShockThroughCellsOfManySizes) {
  const Settings sod =
      graded_box(1) + enclosed("slip-wall") +
      Settings{"Equation/Name=euler", "Mesh/Cells=100", "Scheme/Shock capturing=true",
               "Fields/Initial=if(x < 0.7, 1, 0.125); 0; if(x < 0.7, 1, 0.1)", "Time/End=0.4"};
  Solver global(sod), solver(sod + local);
  const double mass = solver.history().at("integral_density");
  global.run();
  EXPECT_NEAR(solver.run().history().at("integral_density"), mass, 1e-12);
  EXPECT_LT(solver.largest_difference(solver.u, global, global.u), 0.03);
}

TEST(LocalSteps, FollowAWaveThatEntersAFluidAtRest) {
  const Settings inflow{"Equation/Name=burgers",      "Mesh/Cells=32",
                        "Fields/Initial=0",           "Boundary x-/Type=state",
                        "Boundary x-/State=0.5*t^2",  "Boundary x+/Type=outflow",
                        "Scheme/Shock capturing=true"};
  Solver global(inflow), solver(inflow + local);
  EXPECT_LT(solver.largest_difference(solver.run().u, global, global.run().u), 1e-3);
}

TEST(LocalSteps, AreRefusedWhereTheyCannotWork) {
  for (const std::string other : {"Time/Integrator=sdirk2", "Time/Integrator=adaptive",
                                  "Time/Relaxation=true", "Scheme/Precision=single"})
    EXPECT_NE(error_message([&] {
                Solver{graded_box(1) + wavy_gas(1) + local + Settings{other}};
              }).find("Local steps"),
              std::string::npos)
        << other;
}

} // namespace
} // namespace nsfr
