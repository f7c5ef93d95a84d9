// The identities of the scheme across hanging faces, and its accuracy there.
#include <gtest/gtest.h>

#include "support/adapted_meshes.h"
#include "support/box_mesh_file.h"
#include "support/gas_cases.h"

namespace nsfr {
namespace {

double balance(Solver& solver) {
  return solver.history().at(solver.system->traits().quadratic_entropy ? "energy_rate"
                                                                       : "entropy_balance");
}

void expect_identities(const Settings& settings) {
  SCOPED_TRACE(join(settings, " | "));
  Solver conserving(settings + Settings{"Scheme/Interface flux=conserving"});
  ASSERT_GT(count_hanging_faces(conserving), 0);
  EXPECT_LT(conserving.largest(conserving.rate()), 2e-10);
  conserving.perturb(0.03);
  EXPECT_LT(conserving.largest_integral(conserving.rate()), 1e-12);
  EXPECT_LT(std::abs(balance(conserving)), 2e-12);

  Solver damping(settings), alone(settings, MPI_COMM_SELF);
  ASSERT_EQ(damping.system->mesh().n_cells(), alone.system->mesh().n_cells());
  damping.perturb(0.03);
  alone.perturb(0.03);
  EXPECT_LT(balance(damping), -1e-4);
  EXPECT_LT(damping.largest_difference(damping.rate(), alone, alone.rate()), 1e-9);
}

TEST(HangingFacesParallel, KeepAFreeStreamTheIntegralsAndTheEntropyOnWarpedMeshes) {
  int seed = 0;
  for (int dimension = 2; dimension <= 3; ++dimension)
    for (const Settings& quadrature : all_quadratures())
      for (const std::string correction : {"dg", "plus"}) {
        const int degree = 2 + seed % (dimension == 2 ? 4 : 2);
        ++seed;
        expect_identities(
            periodic_box(dimension, dimension == 2 ? "4, 3" : "3, 2, 2") + warp(dimension) +
            uniform_gas(dimension) + quadrature +
            scattered_levels(dimension == 2 ? 3 : 2, seed, seed % 4 > 1) +
            Settings{"Scheme/Correction=" + correction, "Scheme/Degree=" + std::to_string(degree)});
      }
}

TEST(HangingFacesParallel, DoSoBetweenCellsOfAnyOrientationAndAcrossSeams) {
  std::mt19937 random(5);
  for (int seed = 0; seed < 8; ++seed) {
    const int dimension = seed < 5 ? 2 : 3;
    BoxMeshFile box{dimension, {3, 2, dimension == 2 ? 1 : 2}};
    box.shuffle = 1 + seed;
    std::vector<int> symmetries(12);
    for (int& symmetry : symmetries)
      symmetry = static_cast<int>(random() % n_cell_symmetries(dimension));
    box.symmetry = [&](int cell) { return symmetries[cell]; };
    const TemporaryFile file(box.text());
    Settings settings = periodic_box(dimension, "") + warp(dimension) + uniform_gas(dimension) +
                        scattered_levels(dimension == 2 ? 3 : 2, seed, seed % 2 == 1);
    expect_identities(settings + Settings{"Mesh/File=" + file.path(), "Scheme/Degree=2"});
  }
}

TEST(HangingFacesParallel, DoSoInABoxThatIsOneCellAcross) {
  for (int dimension = 2; dimension <= 3; ++dimension)
    expect_identities(
        periodic_box(dimension, "1") + uniform_gas(dimension) +
        Settings{"Adaptivity/Levels=3", "Adaptivity/Indicator=none", "Scheme/Degree=2",
                 "Adaptivity/Region=3*(max(x, max(y, z)) < 1.01 && abs(x - y) < 0.1 "
                 "&& (z == 0 || abs(x - z) < 0.1) && (x < 0.3 || x == 0.5 || x == 1))"});
}

TEST(HangingFacesParallel, ViscousTermsAndShockCapturingConserveAndOnlyDissipate) {
  int seed = 0;
  for (int dimension = 1; dimension <= 3; ++dimension)
    for (const Settings& quadrature : all_quadratures())
      for (const bool captures : {false, true}) {
        const Settings settings = periodic_box(dimension, dimension < 3 ? "5" : "3, 2, 2") +
                                  warp(dimension) + uniform_gas(dimension) + quadrature +
                                  scattered_levels(dimension < 3 ? 2 : 1, ++seed) +
                                  Settings{"Scheme/Interface flux=conserving"} +
                                  (captures ? Settings{"Scheme/Shock capturing=true"} : viscous);
        SCOPED_TRACE(join(settings, " | "));
        Solver solver(settings), alone(settings, MPI_COMM_SELF);
        EXPECT_LT(solver.largest(solver.rate()), 2e-9);
        for (Solver* each : {&solver, &alone}) {
          each->perturb(captures ? 0.7 : 0.03);
          each->system->limit(each->u);
        }
        const StateVector rate = solver.rate();
        EXPECT_LT(solver.largest_integral(rate), 1e-14 * solver.largest(rate));
        EXPECT_LT(solver.history().at("entropy_balance"), 0);
        EXPECT_LT(solver.largest_difference(rate, alone, alone.rate()),
                  1e-11 * solver.largest(rate));
      }
}

TEST(HangingFacesParallel, EveryOtherLawConservesItsEntropy) {
  for (const Settings& law :
       {Settings{"Equation/Name=burgers", "Fields/Initial=0.3"},
        Settings{"Equation/Name=advection", "Equation/Velocity=1, -0.4", "Fields/Initial=0.3"},
        Settings{"Equation/Name=shallow-water", "Fields/Initial=1; 0.2; -0.1"}}) {
    SCOPED_TRACE(law[0]);
    expect_identities(periodic_box(2, "3") + warp(2) + scattered_levels(2, 1) + law +
                      Settings{"Scheme/Quadrature=gauss", "Scheme/Correction=hu"});
  }
}

// The values come from an independent implementation.
TEST(HangingFaces, TheDensityWaveHasTheIndependentErrors) {
  const std::map<std::string, std::array<double, 3>> errors{
      {"lobatto", {1.971e-3, 1.609e-4, 1.604e-5}}, {"gauss", {2.084e-3, 1.236e-4, 8.338e-6}}};
  for (const auto& [quadrature, expected] : errors)
    for (int i = 0, n = 4; i < 3; ++i, n *= 2) {
      // The region is the unmapped square; one step of inversion is near enough for the centres.
      Solver solver(
          periodic_box(2, std::to_string(n)) +
          Settings{"Equation/Name=euler", "Mesh/Lower corner=-1", "Mesh/Upper corner=1",
                   "Mesh/Mapping=x + 0.06*sin(pi*y); y + 0.06*sin(pi*x)",
                   "Fields/Exact=1 + 0.3*sin(pi*(x + y - 0.8*t)); 0.5; 0.3; 1",
                   "Adaptivity/Levels=1", "Adaptivity/Indicator=none",
                   "Adaptivity/Region=max(abs(x - 0.06*sin(pi*y)), abs(y - 0.06*sin(pi*x))) < 0.5",
                   "Scheme/Quadrature=" + quadrature, "Time/Integrator=rk4", "Time/End=0.1",
                   "Time/Step=0.1/" + std::to_string(4 * n)});
      ASSERT_EQ(solver.system->mesh().n_cells(), n * n * 7 / 4);
      const double error = solver.run().l2_error();
      std::cout << quadrature << ", n = " << n << ": " << error << "\n";
      EXPECT_LT(error, 1.05 * expected[i]);
    }
}

TEST(HangingFaces, AViscousShearWaveDecaysAtTheDesignOrder) {
  for (const std::string quadrature : {"lobatto", "gauss"}) {
    // So weak that its heating does not count.
    const auto error = [&](int cells) {
      Solver solver(periodic_box(2, std::to_string(cells)) + warp(2) + viscous +
                    Settings{"Fields/Exact=1; 1e-6*sin(pi*y)*exp(-0.05*pi^2*t); 0; 1",
                             "Adaptivity/Levels=1", "Adaptivity/Indicator=none",
                             "Adaptivity/Region=abs(x - 1) + abs(y - 1) < 0.6",
                             "Scheme/Quadrature=" + quadrature, "Time/End=0.03"});
      solver.run();
      return error_norms(*solver.system, solver.time, solver.u).at(1).l2;
    };
    EXPECT_GT(std::log2(error(6) / error(12)), 3.3) << quadrature;
  }
}

TEST(HangingFaces, FixedRefinementFollowsACurvedWall) {
  // A quarter of a ring, whose cells are straight at degree 1.
  const auto lack = [](int levels) {
    const std::string level = std::to_string(levels);
    const Solver solver(uniform_gas(2) +
                        Settings{"Equation/Dimension=2", "Mesh/Cells=4", "Mesh/Lower corner=1, 0",
                                 "Mesh/Upper corner=2, pi/2", "Mesh/Mapping=x*cos(y); x*sin(y)",
                                 "Scheme/Degree=1", "Boundary default/Type=farfield",
                                 "Adaptivity/Levels=" + level, "Adaptivity/Indicator=none",
                                 "Adaptivity/Boundaries=x-:" + level + ", x+:" + level});
    return 0.75 * M_PI - solver.system->summary().volume;
  };
  for (int levels = 1; levels <= 3; ++levels) {
    const int n = 4 << levels;
    EXPECT_NEAR(lack(levels), 0.75 * M_PI - 1.5 * n * std::sin(M_PI / 2 / n), 1e-13);
  }
}

} // namespace
} // namespace nsfr
