// Error norms, probes, forces and averages against values known in closed form.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "app/simulation/run_state.h"
#include "support/run_support.h"
#include "support/scratch.h"

namespace nsfr {
namespace {

using testing::AllOf;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

struct Started : RunState {
  explicit Started(const Case& case_settings)
      : RunState(case_settings, Communicator(MPI_COMM_WORLD), true) {
    start();
  }
};

/// A unit square with bent cells, which degree 3 represents exactly.
const Settings bent_square{"Equation/Name=advection",
                           "Equation/Dimension=2",
                           "Equation/Velocity=1, 0",
                           "Mesh/Upper corner=1",
                           "Mesh/Cells=3",
                           "Mesh/Mapping=x + x*(1-x)*(y-0.3); y + 0.5*y*(1-y)*x",
                           "Boundary default/Type=state"};

TEST(OutputErrorsParallel, AreIntegralsOverTheDomain) {
  const Case settings =
      case_from(bent_square + Settings{"Fields/Initial=2*x", "Fields/Exact=2*x + t*y"});
  const Started run(settings);
  const VariableError error = error_norms(*run.discretization, 3, run.u).at(0);
  EXPECT_NEAR(error.l1, 1.5, 1e-13);
  EXPECT_NEAR(error.l2, std::sqrt(3.), 1e-13);
  EXPECT_NEAR(error.linf, 3, 0.05); // the last Gauss node is short of the wall
}

TEST(OutputErrorsParallel, AreThoseOfTheConservedVariables) {
  const Case settings =
      case_from(Settings{"Equation/Name=euler", "Mesh/Upper corner=4", "Mesh/Periodic=x",
                         "Fields/Initial=2; 1; 1", "Fields/Exact=2; 3; 1"});
  const Started run(settings);
  std::vector<double> norms;
  for (const VariableError& error : error_norms(*run.discretization, 0, run.u))
    norms.push_back(error.l2);
  EXPECT_THAT(norms, Pointwise(DoubleNear(1e-13), {0., 2 * 4., 2 * 8.}));
}

TEST(OutputProbesParallel, FindTheirPlaceInBentCellsOfAnySize) {
  for (const auto& [size, text] : {std::pair{1., "1"}, {1e-6, "1e-6"}, {1e6, "1e6"}}) {
    const Case settings = case_from(
        bent_square + Settings{std::string("Fields/Constants=s=") + text, "Scheme/Quadrature=gauss",
                               "Mesh/Mapping=s*(x + x*(1-x)*(y-0.3)); s*(y + 0.5*y*(1-y)*x)",
                               "Fields/Initial=(x + 2*y)/s"});
    const Started run(settings);
    std::vector<Point> places(49);
    for (int i = 0; i < 49; ++i) // corners and edges among them
      places[i] = {size * (i % 7) / 6, size * std::floor(i / 7.) / 6, 0};
    const auto rows = Probes(*run.discretization, places, {}).rows(0, run.u);
    ASSERT_EQ(rows.size(), places.size());
    for (const std::vector<double>& row : rows)
      EXPECT_NEAR(row[4], (row[2] + 2 * row[3]) / size, 1e-13);
  }
}

TEST(OutputProbesParallel, OnAFaceTakeTheCellWithTheLowerId) {
  const Case settings = case_from(
      Settings{"Mesh/Upper corner=6", "Mesh/Cells=6", "Mesh/Periodic=x", "Fields/Initial=0"});
  const Started run(settings);
  const StateVector ids = run.discretization->make_state([&](int cell) {
    return std::vector<double>(4, static_cast<double>(run.discretization->mesh().cells()[cell].id));
  });
  const Probes probes(*run.discretization, {{2, 0, 0}, {3, 0, 0}, {4, 0, 0}, {6, 0, 0}}, {});
  for (const std::vector<double>& row : probes.rows(0, ids))
    EXPECT_NEAR(row[3], row[2] - 1, 1e-13);
}

TEST(OutputProbesParallel, OutsideTheMeshAreBadInput) {
  const Settings lines =
      bent_square + Settings{"Fields/Initial=1", "Output/Probes=0.5,0.5; 1.02,0.5"};
  EXPECT_THAT(error_message([&] { run_quietly(lines); }),
              HasSubstr("test.prm:9: Output/Probes: the point (1.02, 0.5) is outside the mesh"));
}

const Settings channel{"Equation/Dimension=2", "Mesh/Upper corner=3, 1", "Mesh/Cells=3, 2",
                       "Mesh/Periodic=x", "Time/Max steps=1"};

TEST(OutputForcesParallel, PressurePushesOutwardsOnABentWall) {
  const Scratch scratch(MPI_COMM_WORLD);
  const Settings lines =
      channel + Settings{"Equation/Name=euler",       "Mesh/Mapping=x; y + 0.1*(1-y)*sin(2*pi*x/3)",
                         "Fields/Initial=1; 0; 0; 5", "Boundary default/Type=slip-wall",
                         "Output/Forces=y-, y+",      "Output/Solution interval=none"};
  const History history = run_quietly(lines).history;
  EXPECT_NEAR(history.column("force_x_y-").at(0), 0, 1e-12);
  EXPECT_NEAR(history.column("force_y_y-").at(0), -15, 1e-12);
  EXPECT_NEAR(history.column("force_y_y+").at(0), 15, 1e-12);

  run_quietly(lines, scratch / "out");
  std::istringstream wall(content_of(scratch / "out/wall_y+.csv"));
  std::string line;
  std::getline(wall, line);
  EXPECT_EQ(line, "x,y,normal_x,normal_y,area,pressure,density,temperature,heat_flux,y_plus");
  std::vector<double> places;
  for (; std::getline(wall, line); places.push_back(std::stod(line)))
    EXPECT_NEAR(std::stod(split(line, ",").at(5)), 5, 1e-12);
  EXPECT_EQ(places.size(), 12U);
  EXPECT_TRUE(std::is_sorted(places.begin(), places.end()));

  EXPECT_THAT(error_message([&] { run_quietly(lines + Settings{"Output/Forces=wing"}); }),
              AllOf(HasSubstr("no boundary 'wing'"), HasSubstr("'y-', 'y+'")));
}

TEST(OutputForcesParallel, ShearDragsTheWallAlong) {
  const History history =
      run_quietly(channel + Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=0.01",
                                     "Fields/Initial=1; 0.2*y; 0; 5",
                                     "Boundary y-/Type=no-slip-wall",
                                     "Boundary y+/Type=no-slip-wall", "Boundary y+/Velocity=0.2; 0",
                                     "Output/Forces=y-"})
          .history;
  const double drag = 0.01 * 0.2 * 3;
  EXPECT_NEAR(history.column("viscous_force_x_y-").at(0), drag, 1e-12);
  EXPECT_NEAR(history.column("pressure_force_x_y-").at(0), 0, 1e-12);
  EXPECT_NEAR(history.column("force_x_y-").at(0), drag, 1e-12);
  EXPECT_NEAR(history.column("force_y_y-").at(0), -15, 1e-12);
}

TEST(OutputAverages, GiveTheMeansAndStressesOfAnOscillation) {
  const Case settings = case_from(
      channel + Settings{"Equation/Name=euler", "Mesh/Periodic=x, y", "Fields/Initial=1; 0; 0; 1"});
  const Started run(settings);
  const auto state_at = [&](double time) {
    const double wave = std::sin(2 * M_PI * time);
    const std::array<double, 4> primitive{2, 1000 + 1e-3 * wave, -2e-3 * wave, 1e7 + 5 * wave};
    std::vector<double> values(16 * 4);
    for (int node = 0; node < 16; ++node)
      run.discretization->problem().model->to_conserved(primitive.data(), &values[4 * node]);
    return run.discretization->make_state([&](int) { return values; });
  };
  Averages averages(*run.discretization, 0.25);
  EXPECT_EQ(averages.limit_stop(0.2, 0.3), 0.25);
  EXPECT_EQ(averages.limit_stop(0.25, 0.3), 0.3);
  for (int step = 0; step <= 20; ++step) // the trapezoidal rule is exact over a period
    averages.add(step / 16., state_at(step / 16.));

  const CellFields::Group group = averages.fields();
  std::vector<std::string> names;
  for (const Field& field : group.fields)
    names.push_back(field.name);
  EXPECT_THAT(names, ElementsAre("mean_density", "mean_velocity", "mean_pressure",
                                 "reynolds_stress_xx", "reynolds_stress_xy", "reynolds_stress_yy"));
  std::vector<double> values = group.values_of(0);
  values.resize(7);
  EXPECT_THAT(values,
              ElementsAre(DoubleNear(2, 1e-14), DoubleNear(1000, 1e-11), DoubleNear(0, 1e-17),
                          DoubleNear(1e7, 1e-7), DoubleNear(5e-7, 1e-15), DoubleNear(-1e-6, 1e-15),
                          DoubleNear(2e-6, 1e-15)));
}

} // namespace
} // namespace nsfr
