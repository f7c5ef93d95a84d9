// Shock capturing: its errors against exact solutions, and what it keeps of the scheme's
// guarantees.
#include <gmock/gmock.h>

#include "support/shock_cases.h"

namespace nsfr {
namespace {

/// Calls `work(x, first conserved variable)` for each node of a 1D solution.
template <typename Work>
void for_each_node(const Solver& solver, const Work& work) {
  for (int cell = 0; cell < static_cast<int>(solver.system->mesh().cells().size()); ++cell) {
    const std::vector<Point> places = solver.state_points(cell);
    const std::vector<double> values = solver.system->read_cell(solver.u, cell);
    for (std::size_t i = 0; i < places.size(); ++i)
      work(places[i][0], values[i * values.size() / places.size()]);
  }
}

/// Each law on warped cells of each dimension, for every quadrature, with dg and plus.
std::vector<Settings> warped_schemes() {
  std::vector<Settings> schemes;
  int count = 0;
  for (int dimension = 1; dimension <= 3; ++dimension) {
    const std::string gas =
        "Fields/Initial=" + gas_formulas(dimension, "1", {".3", "-.2", ".1"}, "1");
    for (const Settings& law :
         {Settings{"Fields/Initial=0.2"}, Settings{"Equation/Name=euler", gas},
          Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=1e-3", gas}})
      for (const Settings& quadrature : all_quadratures())
        for (const std::string correction : {"dg", "plus"})
          schemes.push_back(capturing + law +
                            periodic_box(dimension, dimension == 3 ? "3, 2, 2" : "4") +
                            warp(dimension) + quadrature +
                            Settings{"Scheme/Correction=" + correction,
                                     "Scheme/Degree=" + std::to_string(2 + count++ % 3)});
  }
  return schemes;
}

void make_rough(Solver& solver, double amplitude, unsigned seed) {
  solver.perturb(amplitude, seed);
  solver.system->limit(solver.u);
}

TEST(Shocks, TheRiemannSolverMatchesTorosTable) {
  const RiemannProblem first(sod.left, sod.right, 1.4);
  EXPECT_NEAR(first.star_pressure(), 0.30313, 1e-5);
  EXPECT_NEAR(first.star_velocity(), 0.92745, 1e-5);
  EXPECT_NEAR(first.density(0.9), 0.42632, 1e-5);
  EXPECT_NEAR(first.density(1), 0.26557, 1e-5);
  const RiemannProblem third({1, 0, 1000}, {1, 0, 0.01}, 1.4);
  EXPECT_NEAR(third.star_pressure(), 460.894, 1e-3);
  EXPECT_NEAR(third.density(20), 5.99924, 1e-5);
}

TEST(Shocks, SodIsSharpAndHardlyOvershoots) {
  for (const Settings& scheme : {main_schemes[0], main_schemes[2]}) {
    Solver solver(sod.settings(100) + scheme);
    const double error = sod.l1_error(solver.run());
    // The exact density only falls, so any rise from left to right is an overshoot.
    double lowest = HUGE_VAL;
    double rise = 0;
    for_each_node(solver, [&](double, double density) {
      lowest = std::min(lowest, density);
      rise = std::max(rise, density - lowest);
    });
    std::cout << "L1 error " << error << ", overshoot " << rise / 0.875 << "\n";
    EXPECT_LT(error, 2.5e-3);
    EXPECT_LT(rise, 0.02 * 0.875);
  }
}

TEST(Shocks, TubesConvergeToTheirExactSolutions) {
  for (const auto& [name, tube] : tubes)
    for (const Settings& scheme : main_schemes) {
      const double coarse = tube.l1_error(Solver(tube.settings(120) + scheme).run());
      const double fine = tube.l1_error(Solver(tube.settings(480) + scheme).run());
      std::cout << name << " " << join(scheme, " ") << ": " << coarse << ", " << fine << "\n";
      // First order is the most that a jump allows, and a contact gives less.
      EXPECT_GT(std::log(coarse / fine) / std::log(4.), 0.7) << name << join(scheme, " | ");
    }
}

TEST(Shocks, BlastWavesKeepMassAndEnergy) {
  for (const Settings& scheme : main_schemes) {
    Solver solver(blast_waves + scheme);
    const auto history = solver.run().history();
    EXPECT_NEAR(history.at("integral_density"), 1, 1e-12);
    EXPECT_NEAR(history.at("integral_energy") / (110.008 / 0.4), 1, 1e-12);
  }
}

TEST(Shocks, ANearlyInviscidTubeFollowsTheEulerSolution) {
  for (const Settings& scheme : main_schemes) {
    const double inviscid = sod.l1_error(Solver(sod.settings(100) + scheme).run());
    Solver solver(sod.settings(100) + scheme +
                  Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=1e-6"});
    EXPECT_NEAR(sod.l1_error(solver.run()) / inviscid, 1, 0.1) << join(scheme, " | ");
  }
}

TEST(Shocks, BurgersShockHasItsPlaceAndHardlyRings) {
  for (const Settings& scheme : main_schemes) {
    const auto overshoot = [&](const Settings& settings) {
      Solver solver(periodic_box(1, "64") + scheme + settings +
                    Settings{"Fields/Exact=if(x <= 0.25, 0, if(x < 0.25 + t, (x - 0.25)/t, "
                             "if(x < 1 + t/2, 1, 0)))"});
      solver.run();
      if (settings == capturing) {
        // A shock that is one cell out of place would make this 1/32.
        EXPECT_LT(error_norms(*solver.system, 1, solver.u).at(0).l1, 0.02);
      }
      double largest = 0;
      for_each_node(solver, [&](double, double u) { largest = std::max({largest, -u, u - 1}); });
      return largest;
    };
    const double with = overshoot(capturing);
    const double without = overshoot({"Time/CFL=0.4"});
    std::cout << "overshoot " << with << ", without capturing " << without << "\n";
    EXPECT_LT(with, without / 3) << join(scheme, " | ");
  }
}

TEST(Shocks, BlendingConserves) {
  unsigned seed = 0;
  for (const Settings& scheme : warped_schemes()) {
    Solver solver(scheme);
    make_rough(solver, 0.4, ++seed);
    ASSERT_GT(solver.history().at("limited_fraction"), 0) << join(scheme, " | ");
    const StateVector rate = solver.rate();
    EXPECT_LT(solver.largest_integral(rate), 1e-13 * solver.largest(rate)) << join(scheme, " | ");
  }
}

TEST(Shocks, BlendedLinesKeepTheFreeStream) {
  // A blast at one node makes all lines of its cell blend, and most of those are uniform.
  for (int dimension = 2; dimension <= 3; ++dimension)
    for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[1]}) {
      Solver solver(
          capturing + periodic_box(dimension, "3") + warp(dimension) + quadrature +
          Settings{"Equation/Name=euler", "Scheme/Degree=4", "Scheme/Correction=plus",
                   "Fields/Initial=" + gas_formulas(dimension, "1", {".3", "-.2", ".1"}, "1")});
      const int n_nodes = power(5, dimension), n_variables = dimension + 2;
      solver.u = solver.system->make_state([&](int cell) {
        std::vector<double> values = solver.system->read_cell(solver.u, cell);
        values[(n_nodes / 2 + 1) * n_variables - 1] += cell == 0 ? 1e4 : 0;
        return values;
      });
      EXPECT_EQ(solver.system->blending_factors(solver.u)[0], 0.75); // that of a strong shock
      const std::vector<double> rate = solver.system->read_cell(solver.rate(), 0);
      for (int node = 0; node < n_nodes; ++node) {
        int off_centre = 0;
        for (int d = 0; d < dimension; ++d)
          off_centre += node / power(5, d) % 5 == 2 ? 0 : 1;
        for (int c = 0; off_centre > 1 && c < n_variables; ++c)
          EXPECT_NEAR(rate[node * n_variables + c], 0, 1e-11) << dimension << "D, node " << node;
      }
    }
}

TEST(Shocks, BlendingMakesNoEntropy) {
  unsigned seed = 0;
  for (const Settings& scheme : warped_schemes())
    for (const std::string flux : {"lax-friedrichs", "conserving", "roe"}) {
      const bool scalar = std::count(scheme.begin(), scheme.end(), "Fields/Initial=0.2") > 0;
      if (scalar && flux == "roe")
        continue;
      Solver solver(scheme + Settings{"Scheme/Interface flux=" + flux} +
                    (!scalar && seed % 2 == 0 ? enclosed("slip-wall") : Settings{}));
      make_rough(solver, 0.6, ++seed);
      const auto history = solver.history();
      ASSERT_GT(history.at("limited_fraction"), 0);
      EXPECT_LT(history.at(scalar ? "energy_rate" : "entropy_balance"), 0)
          << join(scheme, " | ") << flux;
    }
}

TEST(Shocks, EvenOneTroubledCellMakesNoEntropy) {
  // Among many cells, the loss in some could hide a gain in another. Here there is a single one,
  // whose only face joins it to itself.
  for (const Settings& quadrature : all_quadratures())
    for (const std::string viscosity : {"0", "1"}) {
      Solver solver(capturing + periodic_box(1, "1") + quadrature +
                    Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=" + viscosity,
                             "Scheme/Interface flux=conserving", "Fields/Initial=1; 0; 1"});
      const StateVector uniform = solver.u;
      int n_troubled = 0;
      for (unsigned seed = 0; seed < 500; ++seed) {
        solver.u = uniform;
        make_rough(solver, 0.02 + 0.96 * seed / 500, seed);
        const auto history = solver.history();
        n_troubled += history.at("limited_fraction") > 0 ? 1 : 0;
        ASSERT_LT(history.at("entropy_balance"), 1e-13) << join(quadrature, " | ") << seed;
      }
      EXPECT_GT(n_troubled, 400);
    }
}

TEST(Shocks, AJumpInsideACellKeepsItsIntegral) {
  // At the nodes alone this jump would look the same anywhere in a stretch of 0.028.
  for (const Settings& quadrature : all_quadratures()) {
    Solver solver(sod.settings(10) + quadrature +
                  Settings{"Fields/Initial=if(x < 0.123, 1, 0.125); 0; 1"});
    EXPECT_NEAR(solver.history().at("integral_density"), 0.623 + 0.125 * 0.377, 1e-4);
  }
}

TEST(Shocks, AJumpOnAFaceGivesEachCellItsOwnSide) {
  for (const Settings& quadrature : all_quadratures())
    for (const std::string test : {"<", "<="}) {
      const Solver solver(sod.settings(10) + quadrature +
                          Settings{"Fields/Initial=if(x " + test + " 0.1, 1, 0.125); 0; 1"});
      for (const auto& [id, values] : solver.by_cell(solver.u))
        for (std::size_t i = 0; i < values.size(); i += 3)
          EXPECT_NEAR(values[i], id < 6 ? 1 : 0.125, 1e-14);
    }
}

TEST(Shocks, AJumpInsideACellStartsPositive) {
  const Tube& leblanc = tubes.at("Leblanc");
  for (const Settings& quadrature : all_quadratures())
    for (const std::string method : {"interpolate", "project"})
      for (const int cells : {10, 11}) {
        Solver solver(leblanc.settings(cells) + quadrature +
                      Settings{"Fields/Initial method=" + method});
        EXPECT_GT(solver.history().at("min_density"), 0);
        EXPECT_GT(solver.history().at("min_pressure"), 0);
        EXPECT_NO_THROW(solver.run()) << join(quadrature, " | ") << method << cells;
      }
}

TEST(Shocks, WithoutCapturingADivergingRunSuggestsIt) {
  Solver solver(blast_waves + Settings{"Scheme/Shock capturing=false"});
  const auto stepper = make_time_stepper({}, *solver.system);
  std::optional<StepFailure> failure;
  while (!failure && !stepper->finished())
    failure = stepper->step(solver.u, 1);
  ASSERT_TRUE(failure);
  EXPECT_THAT(failure->remedy, testing::HasSubstr("Shock capturing = true"));
}

TEST(ShocksParallel, ABlastOnCurvedCellsAgreesWithOneRank) {
  for (const int dimension : {1, 2, 3})
    for (const Settings& scheme : {main_schemes[0], main_schemes[3]}) {
      const Settings flow =
          capturing + periodic_box(dimension, dimension == 3 ? "4" : "9") + warp(dimension) +
          scheme +
          Settings{"Equation/Name=euler", "Time/Max steps=20",
                   "Fields/Initial=" + gas_formulas(dimension, "1", {"0", "0", "0"},
                                                    "if(x^2 + y^2 + z^2 < 1.1, 100, 0.01)")};
      Solver all(flow);
      Solver one(flow, MPI_COMM_SELF);
      all.run();
      one.run();
      EXPECT_LT(all.largest_difference(all.u, one, one.u), 1e-13 * all.largest(all.u))
          << join(flow, " | ");
      EXPECT_GT(all.history().at("limited_fraction"), 0);
      EXPECT_EQ(all.history().at("limited_fraction"), one.history().at("limited_fraction"));
    }
}

} // namespace
} // namespace nsfr
