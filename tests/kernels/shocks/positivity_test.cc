// Density and pressure stay positive with shock capturing.
#include <gtest/gtest.h>

#include "support/shock_cases.h"

namespace nsfr {
namespace {

/// Independent states at all nodes, over six decades of density and pressure and up to Mach 1000.
void make_wild(Solver& solver, unsigned seed) {
  const int n_variables = solver.system->problem().equation().n_variables();
  solver.u = solver.system->make_state([&](int cell) {
    std::mt19937 random(seed + 1000 * cell);
    std::uniform_real_distribution<double> draw(-1, 1);
    std::vector<double> values = solver.system->read_cell(solver.u, cell);
    // Some cells are uniform, so that only their faces have jumps.
    const std::mt19937 start = random;
    for (std::size_t i = 0; i < values.size(); i += n_variables) {
      random = seed % 2 == 0 ? start : random;
      for (int c = 0; c < n_variables; ++c)
        values[i + c] = c % (n_variables - 1) == 0 ? std::pow(10., (seed % 4) * draw(random))
                                                   : 10 * draw(random);
      solver.system->problem().model->to_conserved(&values[i], &values[i]);
    }
    return values;
  });
}

TEST(Positivity, AnEulerStepWithinTheStatedLimitKeepsEveryMeanPositive) {
  for (const int dimension : {1, 2})
    for (const std::string flux : {"lax-friedrichs", "roe", "hllc", "conserving", "central"}) {
      Solver solver(capturing + periodic_box(dimension, dimension == 1 ? "100" : "6") +
                    Settings{"Equation/Name=euler", "Scheme/Interface flux=" + flux,
                             "Fields/Initial=" + gas_formulas(dimension, "1", {"0", "0"}, "1")});
      for (unsigned seed = 0; seed < 40; ++seed) {
        make_wild(solver, seed);
        // The narrowest subcell is a twelfth of the cell. No direction's rate exceeds their sum.
        const double dt = 1 / (12 * dimension * solver.system->survey(0, solver.u).wave_rate);
        StateVector k = solver.system->make_vector();
        solver.system->advance({0, dt, 0, 1}, solver.u, k);
        ASSERT_TRUE(solver.system->survey(0, solver.u).admissible) << flux << ", seed " << seed;
      }
    }
}

TEST(Positivity, TheHardestCasesRepeatNoStep) {
  const Settings plane = capturing + Settings{"Equation/Name=euler", "Equation/Dimension=2"};
  const Settings sedov = plane + enclosed("slip-wall") +
                         Settings{"Mesh/Upper corner=0.2", "Mesh/Cells=8", "Time/End=0.005",
                                  "Fields/Initial=1; 0; 0; if(max(x, y) < 0.025, 157, 1e-6)"};
  const Settings jet =
      plane + Settings{"Equation/Gamma=5/3",
                       "Mesh/Lower corner=0",
                       "Mesh/Upper corner=0.2",
                       "Mesh/Cells=8",
                       "Time/End=2e-4",
                       "Fields/Initial=0.5; 0; 0; 0.4127",
                       "Boundary default/Type=outflow",
                       "Boundary y-/Type=slip-wall",
                       "Boundary x-/Type=state",
                       "Boundary x-/State=if(y < 0.05, 5, 0.5); if(y < 0.05, 800, 0); 0; 0.4127"};
  for (const Settings& flow :
       {tubes.at("Leblanc").settings(90), tubes.at("double rarefaction").settings(50), sedov, jet})
    for (const Settings& scheme :
         {Settings{}, Settings{"Time/Integrator=ssprk33", "Time/CFL=1"},
          Settings{"Time/Integrator=ssprk104", "Time/CFL=1"},
          Settings{"Time/Integrator=ssprk104", "Scheme/Interface flux=roe"},
          Settings{"Time/Integrator=ssprk104", "Scheme/Interface flux=hllc"},
          Settings{"Time/Integrator=ssprk104", "Scheme/Correction=plus"},
          Settings{"Time/Integrator=ssprk104", "Scheme/Quadrature=gauss"}}) {
      SCOPED_TRACE(join(flow + scheme, " | "));
      Solver solver(flow + scheme);
      EXPECT_EQ(solver.try_run(), "");
      EXPECT_EQ(solver.stepper().state().rejected_steps, 0);
    }
}

TEST(Positivity, HardCasesFinishWithEveryScheme) {
  std::vector<Settings> schemes = all_quadratures();
  for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[1]})
    for (const std::string setting :
         {"Scheme/Degree=1", "Scheme/Degree=2", "Scheme/Degree=5", "Scheme/Degree=9",
          "Scheme/Correction=sd", "Scheme/Correction=hu", "Scheme/Correction=plus",
          "Scheme/Interface flux=roe", "Scheme/Interface flux=hllc", "Scheme/Form=conservative",
          "Time/Integrator=rk4", "Time/Integrator=ssprk33", "Time/Integrator=ssprk104",
          "Time/Integrator=lsrk412"})
      schemes.push_back(quadrature + Settings{setting});
  for (const Settings& scheme : schemes)
    for (const Settings& flow : {blast_waves, tubes.at("double rarefaction").settings(30),
                                 tubes.at("Leblanc").settings(30)}) {
      SCOPED_TRACE(join(flow + scheme, " | "));
      Solver solver(flow + scheme);
      EXPECT_NO_THROW(solver.run());
      EXPECT_GT(solver.history().at("min_density"), 0);
      EXPECT_GT(solver.history().at("min_pressure"), 0);
    }
}

TEST(Positivity, TheLimiterKeepsTheMeansAndNeverRaisesTheEntropy) {
  unsigned seed = 0;
  for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[1]})
    for (int dimension = 1; dimension <= 3; ++dimension) {
      Solver solver(
          capturing + periodic_box(dimension, dimension == 1 ? "200" : "8") + warp(dimension) +
          quadrature +
          Settings{"Equation/Name=euler",
                   "Fields/Initial=" + gas_formulas(dimension, "1", {"0", "0", "0"}, "1")});
      solver.perturb(0.9999, ++seed);
      const auto before = solver.history();
      solver.system->limit(solver.u);
      const auto after = solver.history();
      EXPECT_LT(after.at("entropy"), before.at("entropy"));
      EXPECT_GT(after.at("min_pressure"), before.at("min_pressure"));
      for (const auto& [name, value] : before)
        if (starts_with(name, "integral_")) {
          EXPECT_NEAR(after.at(name), value, 1e-13) << name;
        }
    }
}

TEST(Positivity, AViscousBlastIsNotStalledByItsColdGas) {
  const Settings blast = capturing + enclosed("slip-wall") +
                         Settings{"Equation/Name=euler", "Mesh/Cells=20", "Time/End=1",
                                  "Fields/Initial=1; 0; 1e-3 + exp(-50*x^2)", "Time/Max steps=500"};
  EXPECT_EQ(Solver(blast).run().time, 1);
  EXPECT_EQ(
      Solver(blast + Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=1e-5"}).run().time,
      1);
}

TEST(Positivity, ViscousLeblancFinishesNearTheInviscidSolution) {
  const Tube& leblanc = tubes.at("Leblanc");
  for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[1]})
    for (const std::string degree : {"2", "3", "4"}) {
      const Settings flow = leblanc.settings(45) + quadrature + Settings{"Scheme/Degree=" + degree};
      const double inviscid = leblanc.l1_error(Solver(flow).run());
      for (const std::string viscosity : {"1e-9", "1e-7", "1e-5", "1e-4"}) {
        Solver solver(flow +
                      Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=" + viscosity});
        ASSERT_EQ(solver.try_run(), "") << join(flow, " | ") << viscosity;
        // At the last viscosity heat spreads over several cells, and the two solutions differ.
        if (viscosity != "1e-4") {
          EXPECT_LT(leblanc.l1_error(solver), 1.2 * inviscid) << join(flow, " | ") << viscosity;
        }
      }
    }
}

TEST(Positivity, GasTakesOnTheTemperatureOfAWallThatJumps) {
  for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[1]})
    for (const double temperature : {0.1, 3., 20.}) {
      Solver solver(capturing + quadrature + enclosed("no-slip-wall") +
                    Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=0.05",
                             "Mesh/Upper corner=1", "Mesh/Cells=6", "Fields/Initial=1; 0; 1",
                             "Time/End=30",
                             "Boundary default/Temperature=if(t < 0.1, 1, " +
                                 shortest_text(temperature) + ")"});
      ASSERT_EQ(solver.try_run(), "") << join(quadrature, " | ") << temperature;
      // The gas ends at rest with its first density, so its energy is the temperature over γ - 1.
      EXPECT_NEAR(0.4 * solver.history().at("integral_energy") / temperature, 1, 1e-3);
    }
}

} // namespace
} // namespace nsfr
