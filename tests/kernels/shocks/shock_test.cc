// Shock capturing: its errors against exact solutions, and what it keeps of the scheme's
// guarantees.
#include <gmock/gmock.h>

#include "support/gas_cases.h"
#include "support/riemann_problem.h"

namespace nsfr {
namespace {

const Settings capturing = {"Scheme/Shock capturing=true"};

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

/// Two states that meet at x = 0.
struct Tube {
  GasSide left, right;
  double lower, upper, end, gamma = 1.4;

  Settings settings(int cells) const {
    const auto jump = [&](double GasSide::*part) {
      return "if(x < 0, " + shortest_text(left.*part) + ", " + shortest_text(right.*part) + ")";
    };
    return capturing + Settings{"Equation/Name=euler",
                                "Equation/Gamma=" + shortest_text(gamma),
                                "Mesh/Lower corner=" + shortest_text(lower),
                                "Mesh/Upper corner=" + shortest_text(upper),
                                "Mesh/Cells=" + std::to_string(cells),
                                "Fields/Initial=" + gas_formulas(1, jump(&GasSide::density),
                                                                 {jump(&GasSide::velocity)},
                                                                 jump(&GasSide::pressure)),
                                "Boundary default/Type=state",
                                "Time/End=" + shortest_text(end)};
  }

  /// Of the density, by the midpoint rule with 20 points in each cell.
  double l1_error(const Solver& solver) const {
    const RiemannProblem exact(left, right, gamma);
    std::vector<double> samples(20);
    for (std::size_t i = 0; i < samples.size(); ++i)
      samples[i] = -0.95 + 0.1 * static_cast<double>(i);
    const Matrix values =
        lagrange_values(solver.system->problem().scheme.line.state_rule().nodes, samples);
    const int cells = static_cast<int>(solver.system->mesh().cells().size());
    double sum = 0;
    for (int cell = 0; cell < cells; ++cell) {
      const std::vector<double> u = solver.system->read_cell(solver.u, cell);
      const std::vector<Point> places = solver.map(cell).points(solver.table(samples));
      for (int i = 0; i < 20; ++i) {
        double density = 0;
        for (std::size_t j = 0; 3 * j < u.size(); ++j)
          density += values(i, static_cast<int>(j)) * u[3 * j];
        sum += std::abs(density - exact.density(places[i][0] / end));
      }
    }
    return sum * (upper - lower) / (20 * cells);
  }
};

const Tube sod{{1, 0, 1}, {0.125, 0, 0.1}, -0.5, 0.5, 0.2};
const std::map<std::string, Tube> tubes = {
    {"Sod", sod},
    {"Lax", {{0.445, 0.698, 3.528}, {0.5, 0, 0.571}, -0.5, 0.5, 0.14}},
    {"double rarefaction", {{7, -1, 0.2}, {7, 1, 0.2}, -1, 1, 0.6}},
    {"Leblanc", {{1, 0, 0.2 / 3}, {1e-3, 0, 2e-10 / 3}, -3, 6, 6, 5. / 3}}};

const Settings blast_waves =
    capturing + enclosed("slip-wall") +
    Settings{"Equation/Name=euler", "Mesh/Upper corner=1", "Mesh/Cells=50", "Time/End=0.038",
             "Fields/Initial=1; 0; if(x < 0.1, 1000, if(x < 0.9, 0.01, 100))"};

const std::vector<Settings> main_schemes = {{},
                                            {"Scheme/Correction=plus"},
                                            {"Scheme/Quadrature=gauss"},
                                            {"Scheme/Quadrature=gauss", "Scheme/Correction=plus"}};

/// Each law on warped cells of each dimension, for every quadrature, with dg and plus.
std::vector<Settings> warped_schemes(const std::vector<Settings>& quadratures) {
  std::vector<Settings> schemes;
  int count = 0;
  for (int dimension = 1; dimension <= 3; ++dimension) {
    const std::string gas =
        "Fields/Initial=" + gas_formulas(dimension, "1", {".3", "-.2", ".1"}, "1");
    for (const Settings& law :
         {Settings{"Fields/Initial=0.2"}, Settings{"Equation/Name=euler", gas},
          Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=1e-3", gas}})
      for (const Settings& quadrature : quadratures)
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

TEST(Shocks, HardCasesFinishWithEveryScheme) {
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

TEST(Shocks, AViscousBlastIsNotStalledByItsColdGas) {
  const Settings blast = capturing + enclosed("slip-wall") +
                         Settings{"Equation/Name=euler", "Mesh/Cells=20", "Time/End=1",
                                  "Fields/Initial=1; 0; 1e-3 + exp(-50*x^2)", "Time/Max steps=500"};
  EXPECT_EQ(Solver(blast).run().time, 1);
  EXPECT_EQ(
      Solver(blast + Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=1e-5"}).run().time,
      1);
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
  for (const Settings& scheme : warped_schemes(all_quadratures())) {
    Solver solver(scheme);
    make_rough(solver, 0.4, ++seed);
    ASSERT_GT(solver.history().at("limited_fraction"), 0) << join(scheme, " | ");
    const StateVector rate = solver.rate();
    EXPECT_LT(solver.largest_integral(rate), 1e-13 * solver.largest(rate)) << join(scheme, " | ");
  }
}

TEST(Shocks, BlendedCellsKeepTheFreeStream) {
  // A bump that is zero at a cell's faces and outer nodes makes its uniform neighbours blend.
  for (int dimension = 1; dimension <= 3; ++dimension)
    for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[1]}) {
      Solver solver(capturing + periodic_box(dimension, "3") + warp(dimension) + quadrature +
                    Settings{"Fields/Initial=0.7", "Scheme/Degree=4", "Scheme/Correction=plus"});
      const std::vector<double> nodes = solver.system->problem().scheme.line.state_rule().nodes;
      solver.u = solver.system->make_state([&](int cell) {
        std::vector<double> values = solver.system->read_cell(solver.u, cell);
        for (int i = 0; cell == 0 && i < static_cast<int>(values.size()); ++i) {
          double core = 20;
          for (int d = 0; d < dimension; ++d) {
            const double xi = nodes[i / power(5, d) % 5];
            core *= (1 - xi * xi) * (nodes[0] * nodes[0] - xi * xi);
          }
          values[i] += core;
        }
        return values;
      });
      EXPECT_DOUBLE_EQ(solver.history().at("limited_fraction"),
                       (1. + 2 * dimension) / power(3, dimension));
      const StateVector rate = solver.rate();
      for (int cell = 1; cell < power(3, dimension); ++cell)
        EXPECT_THAT(solver.system->read_cell(rate, cell),
                    testing::Each(testing::DoubleNear(0, 1e-12)));
    }
}

TEST(Shocks, OnLobattoNodesBlendingMakesNoEntropy) {
  unsigned seed = 0;
  for (const Settings& scheme : warped_schemes({all_quadratures()[0]}))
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

TEST(Shocks, TheLimiterKeepsTheMeansAndNeverRaisesTheEntropy) {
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

TEST(Shocks, SmoothFlowIsUnchanged) {
  const Settings pulse = {"Equation/Name=advection", "Equation/Velocity=1",
                          "Fields/Exact=exp(-50*(x - 0.8 - t)^2)"};
  const Settings burgers = {"Fields/Exact=cos(pi*(x - t))",
                            "Fields/Source=pi*sin(pi*(x - t))*(1 - cos(pi*(x - t)))"};
  const Settings wave = {"Equation/Name=euler",
                         "Fields/Exact=1 + 0.5*sin(pi*(x + y - 0.7*t)); 0.5; 0.2; 1"};
  for (const Settings& flow : {periodic_box(1, "64") + pulse, periodic_box(1, "16") + burgers,
                               periodic_box(2, "16") + warp(2) + wave})
    for (const Settings& scheme : main_schemes) {
      // The same step for both, as capturing has a shorter default.
      const Settings off = flow + scheme + Settings{"Time/End=0.1", "Time/Step=1e-3"};
      EXPECT_NEAR(Solver(off + capturing).run().l2_error() / Solver(off).run().l2_error(), 1, 1e-2)
          << join(off, " | ");
    }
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
      EXPECT_LT(all.largest_difference(all.u, one, one.u), 1e-13 * all.largest(all.u));
      EXPECT_GT(all.history().at("limited_fraction"), 0);
      EXPECT_EQ(all.history().at("limited_fraction"), one.history().at("limited_fraction"));
    }
}

} // namespace
} // namespace nsfr
