// Modelled walls, against the law of the wall read from the friction to the speed.
#include <gtest/gtest.h>

#include "nsfr/equations/navier_stokes/wall_law.h"
#include "support/adapted_meshes.h"
#include "support/gas_cases.h"

namespace nsfr {
namespace {

constexpr double viscosity = 1e-5;

double spalding_distance(double u_plus) {
  const double z = 0.41 * u_plus;
  return u_plus + std::exp(-0.41 * 5.2) * (std::expm1(z) - z - z * z / 2 - z * z * z / 6);
}

/// So slow that the gas is incompressible to 1e-8. Its density is 1.
Settings modelled(const std::string& velocity) {
  return {"Equation/Name=navier-stokes",
          "Equation/Dimension=2",
          "Equation/Viscosity=1e-5",
          "Mesh/Cells=3, 4",
          "Mesh/Periodic=x",
          "Boundary default/Type=wall-model",
          "Fields/Initial=1; " + velocity + "; 1e7"};
}

/// That the friction is that of the law for the velocity `along` the wall, at this distance.
void expect_law(const BoundarySample& sample, const Point& along, double distance,
                double tolerance = 1e-4) {
  const Point friction =
      sample.viscous_traction - dot(sample.viscous_traction, sample.normal) * sample.normal;
  const double friction_velocity = std::sqrt(norm(friction));
  EXPECT_NEAR(spalding_distance(norm(along) / friction_velocity) * viscosity / friction_velocity,
              distance, tolerance * distance);
  EXPECT_NEAR(dot(friction, along), norm(friction) * norm(along), 1e-9 * norm(friction));
}

TEST(WallModels, TheLawIsInvertedAtEveryReynoldsNumber) {
  for (int i = -60; i < 18; ++i) {
    const double u_plus = std::pow(1.3, i);
    EXPECT_NEAR(speed_in_wall_units(u_plus * spalding_distance(u_plus)), u_plus, 1e-10 * u_plus);
  }
}

TEST(WallModelsParallel, SamplesComeFromAnyCellOfAnyRank) {
  std::vector<Settings> schemes = all_quadratures();
  schemes.push_back(scattered_levels(2, 1));
  for (const Settings& scheme : schemes)
    for (const double distance : {0.1, 0.5, 1.7}) {
      Solver solver(modelled("-(1 + y)*(2 + x); 0.1") + scheme +
                    Settings{"Boundary default/Sampling distance=" + shortest_text(distance)});
      for (const int wall : {0, 1})
        for (const BoundarySample& sample : solver.system->boundary_samples(0, solver.u, wall)) {
          const double depth = (1 + 1e-5) * distance; // a sample keeps clear of faces
          const double y = wall == 0 ? depth : 2 - depth;
          expect_law(sample, {-(1 + y) * (2 + sample.place[0]), 0, 0}, depth);
        }
    }
}

TEST(WallModelsParallel, ByDefaultTheSampleIsJustBeyondTheWallsCell) {
  Solver solver(modelled("if(abs(y - 1) < 0.5, 3, 1); 0") +
                Settings{"Boundary default/Velocity=0.5; 7"});
  for (const int wall : {0, 1})
    for (const BoundarySample& sample : solver.system->boundary_samples(0, solver.u, wall))
      expect_law(sample, {2.5, 0, 0}, 0.5);
}

TEST(WallModelsParallel, CurvedWallsSampleAlongTheirNormals) {
  // A quarter of the ring from r = 1 to 2, with slanted lines of nodes, in solid rotation.
  const std::string ring = "Mesh/Mapping=(1 + y/2)*sin(pi*x/4 + y/9); (1 + y/2)*cos(pi*x/4 + y/9)";
  Solver solver(modelled("-y; x") + Settings{ring, "Mesh/Periodic=none", "Scheme/Degree=6",
                                             "Boundary default/Type=farfield",
                                             "Boundary y-/Type=wall-model",
                                             "Boundary y-/Sampling distance=0.6"});
  for (const BoundarySample& sample : solver.system->boundary_samples(0, solver.u, 2)) {
    const Point tangent{-sample.place[1], sample.place[0], 0};
    const double angle = std::atan2(sample.place[0], sample.place[1]);
    if (angle > 1.2 / 9 + 0.01) // else the normal leaves the mesh, and the cell's far side serves
      expect_law(sample, 1.6 * tangent, 0.6);
    else if (angle < 1.2 / 9 - 0.01)
      expect_law(sample, 1.25 * std::cos(1. / 18) * tangent, 1.25 * std::cos(1. / 18) - 1, 1e-3);
  }
}

TEST(WallModelsParallel, TheGasLosesWhatTheWallsGain) {
  // Gas at 1e7 and walls at 0.999e7, with Colburn's analogy between friction and heat.
  for (const bool is_cooled : {false, true}) {
    Solver solver(modelled("2; 0") +
                  Settings{is_cooled ? "Boundary default/Temperature=0.999e7" : "Scheme/Degree=2"});
    double drag = 0;
    for (const int wall : {0, 1})
      for (const BoundarySample& sample : solver.system->boundary_samples(0, solver.u, wall))
        drag += sample.area * sample.viscous_traction[0];
    drag = solver.communicator.sum(drag);
    solver.u = solver.rate();
    const auto rates = solver.history();
    EXPECT_GT(drag, 1e-3);
    EXPECT_NEAR(rates.at("integral_momentum_x"), -drag, 1e-6);
    const double heat = is_cooled ? drag / 2 * 3.5 * 1e4 / std::pow(0.71, 2. / 3) : 0;
    EXPECT_NEAR(rates.at("integral_energy"), -heat, 1e-4 * heat + 1e-5);
  }
}

TEST(WallModels, GasAtRestFeelsNothing) {
  Solver solver(modelled("0; 0") + Settings{"Fields/Initial=1; 0; 0; 1"});
  EXPECT_LT(solver.largest(solver.rate()), 1e-12);
}

TEST(WallModelsParallel, BadInputIsRefused) {
  for (const auto& [setting, words] : std::map<std::string, std::string>{
           {"Boundary default/Sampling distance=3", "are outside the mesh"},
           {"Boundary default/Sampling distance=x - 1", "must be positive"},
           {"Boundary default/Sampling distance=1 + t", "cannot change in time"},
           {"Equation/Viscosity=0", "viscosity above 0"},
           {"Time/Local steps=true", "at another time"},
           {"Time/Integrator=steady", "cannot follow a wall-model"}}) {
    const Settings settings = modelled("1; 0") + Settings{setting};
    EXPECT_NE(error_message([&] { Solver{settings}; }).find(words), std::string::npos) << setting;
  }
}

} // namespace
} // namespace nsfr
