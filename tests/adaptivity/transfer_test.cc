// What a change of the mesh does to the state.
#include <gtest/gtest.h>

#include "support/adapted_meshes.h"
#include "support/gas_cases.h"

namespace nsfr {
namespace {

std::vector<Settings> moving_meshes() {
  std::vector<Settings> all;
  int seed = 0;
  for (int dimension = 1; dimension <= 3; ++dimension)
    for (const Settings& quadrature : all_quadratures()) {
      ++seed;
      all.push_back(periodic_box(dimension, dimension < 3 ? "6" : "3, 2, 2") + warp(dimension) +
                    uniform_gas(dimension) + quadrature +
                    scattered_levels(dimension < 3 ? 2 : 1, seed, true) +
                    Settings{"Scheme/Degree=" + std::to_string(dimension < 3 ? 1 + seed % 4 : 2)});
    }
  return all;
}

TEST(TransferParallel, KeepsAFreeStream) {
  for (const Settings& settings : moving_meshes()) {
    SCOPED_TRACE(join(settings, " | "));
    Solver solver(settings);
    int n_changes = 0;
    for (const double time : {0.1, 0.2, 0.3})
      n_changes += solver.adapt(time) ? 1 : 0;
    EXPECT_GT(n_changes, 0);
    EXPECT_LT(solver.largest_difference(solver.u, solver, solver.system->initial_state()), 1e-13);
  }
}

TEST(TransferParallel, KeepsTheIntegralsAndPositivityAndDoesNotRaiseTheEntropy) {
  for (const Settings& settings : moving_meshes())
    for (const double noise : {0.01, 0.89}) {
      SCOPED_TRACE(join(settings, " | ") + " | noise " + shortest_text(noise));
      const Settings capturing = settings + Settings{"Scheme/Shock capturing=true"};
      Solver solver(capturing), alone(capturing, MPI_COMM_SELF);
      for (Solver* each : {&solver, &alone}) {
        each->perturb(noise);
        each->system->limit(each->u);
      }
      for (const double time : {0.1, 0.2, 0.3}) {
        const auto before = solver.history();
        solver.adapt(time);
        alone.adapt(time);
        const auto after = solver.history();
        EXPECT_LT(largest_change(before, after), 2e-14);
        EXPECT_LT(after.at("entropy"), before.at("entropy") + 1e-13);
        EXPECT_TRUE(solver.system->survey(0, solver.u).admissible);
        ASSERT_EQ(after.at("cells"), alone.history().at("cells"));
      }
      EXPECT_LT(solver.largest_difference(solver.u, alone, alone.u), 1e-10);
    }
}

TEST(Transfer, DoesNotRaiseTheEnergyOfAnyCorrection) {
  for (const std::string correction : {"dg", "hu", "plus"}) {
    Solver solver(periodic_box(2, "4") + scattered_levels(2, 1, true) +
                  Settings{"Equation/Name=burgers", "Fields/Initial=1", "Scheme/Quadrature=gauss",
                           "Scheme/Correction=" + correction});
    solver.perturb(0.5);
    for (const double time : {0.1, 0.2, 0.3}) {
      const double before = solver.system->entropy(solver.u);
      ASSERT_TRUE(solver.adapt(time));
      EXPECT_LT(solver.system->entropy(solver.u), before + 1e-13) << correction;
    }
  }
}

TEST(Transfer, KeepsTheOrderOfASmoothState) {
  for (const std::string quadrature : {"lobatto", "gauss"}) {
    const auto error = [&](int cells) {
      Solver solver(periodic_box(2, std::to_string(cells)) + warp(2) +
                    Settings{"Equation/Name=euler", "Scheme/Quadrature=" + quadrature,
                             "Fields/Exact=1 + 0.3*sin(pi*(x + y)); 0.5; 0.3*cos(pi*x); 1",
                             "Adaptivity/Levels=1", "Adaptivity/Indicator=none",
                             "Adaptivity/Region=(x < 1) == (t < 1)"});
      EXPECT_TRUE(solver.adapt(2));
      return solver.l2_error();
    };
    EXPECT_GT(std::log2(error(8) / error(16)), 3.7) << quadrature;
  }
}

} // namespace
} // namespace nsfr
