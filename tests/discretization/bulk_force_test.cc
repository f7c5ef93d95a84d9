// The force that holds a Bulk velocity.
#include <gtest/gtest.h>

#include "support/adapted_meshes.h"
#include "support/gas_cases.h"

namespace nsfr {
namespace {

const Settings channel = viscous + Settings{"Equation/Dimension=2", "Mesh/Periodic=x",
                                            "Mesh/Cells=3", "Boundary default/Type=no-slip-wall"};

TEST(BulkForceParallel, EveryIntegratorHoldsTheVelocity) {
  const Settings rough =
      channel + warp(2) +
      Settings{"Equation/Bulk velocity=-0.3, 0.01", "Time/Max steps=4", "Time/Step=0.004",
               "Fields/Source=0.1; 0.2*y; 0; 0.3", "Fields/Initial=1 + 0.2*sin(pi*x); 0.1*y; 0; 1"};
  for (const Settings& variant :
       std::vector<Settings>{{},
                             {"Time/Integrator=rk4", "Scheme/Correction=plus"},
                             {"Time/Integrator=ssprk104", "Scheme/Shock capturing=true"},
                             {"Time/Integrator=sdirk2"},
                             {"Time/Relaxation=true"},
                             {"Scheme/Precision=single"},
                             scattered_levels(1, 1),
                             all_quadratures()[2]}) {
    const auto history = Solver(rough + variant).run().history();
    const double mass = history.at("integral_density");
    const double tolerance = contains(variant, "Time/Integrator=sdirk2") ? 1e-9 : 1e-13;
    EXPECT_NEAR(history.at("integral_momentum_x") / mass, -0.3, tolerance) << join(variant, " ");
    EXPECT_NEAR(history.at("integral_momentum_y") / mass, 0.01, tolerance) << join(variant, " ");
  }
}

TEST(BulkForceParallel, PoiseuilleFlowGetsItsForceAndItsWork) {
  // Between walls at y = 0 and 2, the force is 3 μ U, and no heat leaves.
  Solver solver(channel + Settings{"Equation/Bulk velocity=0.2, 0",
                                   "Fields/Initial=1.5; 0.3*y*(2 - y); 0; 1"});
  const double force = 3 * 0.05 * 0.2;
  EXPECT_NEAR(solver.history().at("forcing_x"), force, 1e-13);
  EXPECT_NEAR(solver.history().at("forcing_y"), 0, 1e-13);
  solver.u = solver.rate();
  EXPECT_NEAR(solver.history().at("integral_energy"), 4 * force * 0.2, 1e-13);
}

TEST(BulkForce, TheStartShiftsTheVelocityAndKeepsThePressure) {
  const Settings at_rest = channel + Settings{"Fields/Initial=1 + y; 0; 0; 2"};
  Solver shifted(at_rest + Settings{"Equation/Bulk velocity=0.5, 0"});
  Solver expected(at_rest + Settings{"Fields/Initial=1 + y; 0.5; 0; 2"});
  EXPECT_LT(shifted.largest_difference(shifted.u, expected, expected.u), 1e-14);
}

TEST(BulkForce, SteadySolvesAndLocalStepsAreRefused) {
  for (const char* setting : {"Time/Integrator=steady", "Time/Local steps=true"}) {
    const Settings settings =
        channel + Settings{"Equation/Bulk velocity=0.2, 0", "Fields/Initial=1; 0; 0; 1", setting};
    EXPECT_NE(error_message([&] { Solver{settings}; }).find("a Bulk velocity"), std::string::npos);
  }
}

} // namespace
} // namespace nsfr
