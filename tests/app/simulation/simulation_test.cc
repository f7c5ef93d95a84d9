// The library's face, tried with deal.II's own tools.
#include <gmock/gmock.h> // before deal.II, whose Assert macro would break it

#include <deal.II/base/function.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>
#include <deal.II/numerics/vector_tools_interpolate.h>

#include <fstream>

#include "nsfr/simulation.h"
#include "support/scratch.h"
#include "support/solver.h"

namespace nsfr {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// A case file that only names the law, so that the settings can give the rest.
class Library : public testing::Test {
protected:
  Library() {
    Communicator(MPI_COMM_WORLD).on_root([&] {
      std::ofstream(file_) << "subsection Equation\n  set Name = euler\nend\n";
    });
  }

  static Settings wave(int dimension) {
    return periodic_box(dimension, dimension == 3 ? "3, 2, 2" : "5") + warp(dimension) +
           Settings{"Time/End=0.1", "Output/Solution interval=none",
                    "Fields/Exact=" + gas_formulas(dimension, "1 + 0.3*sin(pi*(x + y + z - 0.5*t))",
                                                   {"0.5", "0", "0"}, "1")};
  }
  template <int dim>
  Simulation<dim> open(const Settings& settings, const std::filesystem::path& output = {}) const {
    SimulationOptions options;
    options.settings = settings;
    options.output = output;
    return Simulation<dim>(file_, options);
  }

  template <int dim>
  void expect_the_error_of_the_summary(const Settings& scheme) const;

  Scratch scratch_{MPI_COMM_WORLD};
  std::filesystem::path file_ = scratch_ / "case.prm";
};
using LibraryParallel = Library;

template <int dim>
struct DensityWave : dealii::Function<dim> {
  DensityWave(double now, double wave_height)
      : dealii::Function<dim>(dim + 2, now), height(wave_height) {}

  double value(const dealii::Point<dim>& place, unsigned component) const override {
    double phase = -0.5 * this->get_time();
    for (int d = 0; d < dim; ++d)
      phase += place[d];
    const double density = 1 + height * std::sin(M_PI * phase);
    return component == 0         ? density
           : component == 1       ? 0.5 * density
           : component == dim + 1 ? 2.5 + density / 8
                                  : 0;
  }
  double height;
};

template <int dim>
double density_error(const Simulation<dim>& simulation, double height = 0.3) {
  const dealii::DoFHandler<dim>& dofs = simulation.dof_handler();
  const dealii::ComponentSelectFunction<dim> density(0, dim + 2);
  dealii::Vector<double> by_cell(dofs.get_triangulation().n_active_cells());
  dealii::VectorTools::integrate_difference(
      simulation.mapping(), dofs, simulation.solution(),
      DensityWave<dim>(simulation.time(), height), by_cell,
      dealii::QGauss<dim>(dofs.get_fe().degree + (dim == 1 ? 10 : 4)), dealii::VectorTools::L2_norm,
      &density);
  return dealii::VectorTools::compute_global_error(dofs.get_triangulation(), by_cell,
                                                   dealii::VectorTools::L2_norm);
}

template <int dim>
void Library::expect_the_error_of_the_summary(const Settings& scheme) const {
  Simulation<dim> simulation = open<dim>(wave(dim) + scheme, scratch_ / "out");
  simulation.finish();
  const std::string text = content_of(scratch_ / "out/summary.json");
  const double reported =
      std::stod(text.substr(text.find(':', text.find("density", text.find("\"l2\""))) + 1));
  EXPECT_NEAR(density_error(simulation) / reported, 1, 1e-10) << dim << "D " << join(scheme, ", ");
}

TEST_F(LibraryParallel, DealIIMeasuresTheErrorOfTheSummary) {
  for (const Settings& quadrature : all_quadratures()) {
    expect_the_error_of_the_summary<1>(quadrature);
    expect_the_error_of_the_summary<2>(quadrature);
    expect_the_error_of_the_summary<3>(quadrature + Settings{"Scheme/Degree=2"});
  }
  expect_the_error_of_the_summary<2>({"Scheme/Degree=1"});
  expect_the_error_of_the_summary<2>({"Mesh/Cells=1"}); // so that ranks have nothing to do
  expect_the_error_of_the_summary<1>({"Mesh/Cells=1"});
  expect_the_error_of_the_summary<2>({"Mesh/Cells=32", "Scheme/Degree=2"}); // on two levels
}

TEST_F(LibraryParallel, AnInterpolatedFieldAdvancesAsInitialDoes) {
  Simulation<2> given = open<2>(wave(2));
  Simulation<2> set = open<2>(wave(2) + Settings{"Fields/Initial=1; 0; 0; 1"});
  Simulation<2>::Vector u = set.solution();
  EXPECT_TRUE(u.has_ghost_elements() || Communicator(MPI_COMM_WORLD).size() == 1);
  dealii::VectorTools::interpolate(set.mapping(), set.dof_handler(), DensityWave<2>(0, 0.3), u);
  set.set_solution(u);
  // In two calls, of which the second goes beyond Time/End.
  for (const double time : {0.05, 0.4}) {
    given.advance_to(time);
    set.advance_to(time);
    EXPECT_EQ(set.time(), time);
    EXPECT_NEAR(density_error(set) / density_error(given), 1, 1e-9);
  }

  // The faces' values must not be those of the solution before.
  dealii::VectorTools::interpolate(set.mapping(), set.dof_handler(), DensityWave<2>(0, 0), u);
  set.set_solution(u);
  set.advance_to(0.5);
  EXPECT_LT(density_error(set, 0), 1e-13);
}

TEST_F(LibraryParallel, GhostCellsHaveTheirShapeAndValuesAcrossAPeriodicSeam) {
  const Simulation<2> simulation = open<2>(wave(2) + Settings{"Mesh/Cells=32", "Scheme/Degree=2"});
  const Simulation<2>::Vector u = simulation.solution();
  dealii::FEValues<2> values(simulation.mapping(), simulation.dof_handler().get_fe(),
                             dealii::QGaussLobatto<2>(3),
                             dealii::update_values | dealii::update_quadrature_points);
  std::vector<double> densities(9);
  double worst = 0;
  for (const auto& cell : simulation.dof_handler().active_cell_iterators())
    for (unsigned face = 0; cell->is_locally_owned() && face < 4; ++face) {
      const auto other = cell->neighbor_or_periodic_neighbor(face);
      values.reinit(other);
      values[dealii::FEValuesExtractors::Scalar(0)].get_function_values(u, densities);
      worst = std::max(worst, other->vertex(3).distance(values.quadrature_point(8)));
      for (unsigned i = 0; i < 9; ++i)
        worst = std::max(worst, std::abs(densities[i] - DensityWave<2>(0, 0.3).value(
                                                            values.quadrature_point(i), 0)));
    }
  EXPECT_LT(worst, 1e-13);
}

TEST_F(LibraryParallel, BadInputThrowsAndLeavesTheSimulationUsable) {
  EXPECT_THAT(error_message([&] { Simulation<2>(scratch_ / "missing.prm"); }),
              HasSubstr("missing.prm"));
  EXPECT_THAT(error_message([&] { open<2>(wave(2) + Settings{"Scheme/Degre=2"}); }),
              HasSubstr("Degree"));
  EXPECT_THAT(error_message([&] { open<2>({"Degree"}); }), HasSubstr("Section/Key=value"));
  EXPECT_THAT(error_message([&] { open<3>(wave(2)); }),
              HasSubstr("the case is 2D, but the Simulation is 3D"));

  Simulation<2> simulation = open<2>(wave(2) + Settings{"Time/Max steps=30"});
  simulation.advance_to(0.01);
  const double error = density_error(simulation);
  EXPECT_THAT(error_message([&] { simulation.advance_to(0); }), HasSubstr("cannot go to 0"));
  EXPECT_THAT(error_message([&] { simulation.advance_to(std::nan("")); }),
              HasSubstr("cannot go to"));
  EXPECT_THAT(error_message([&] { simulation.set_solution({}); }),
              HasSubstr("does not have the 1600 entries"));
  Simulation<2>::Vector u = simulation.solution();
  if (u.in_local_range(0))
    u(0) = -1;
  EXPECT_THAT(error_message([&] { simulation.set_solution(u); }),
              HasSubstr("density or pressure is not positive"));
  EXPECT_EQ(density_error(simulation), error);
  EXPECT_THAT(error_message([&] { simulation.advance_to(100); }), HasSubstr("Max steps"));
  simulation.finish();
  EXPECT_THAT(error_message([&] { simulation.advance_to(100); }), HasSubstr("has finished"));

  EXPECT_THAT(error_message([&] { open<2>(wave(2) + Settings{"Time/Step=1"}).advance_to(50); }),
              HasSubstr("diverged"));
}

TEST_F(LibraryParallel, AResumedSimulationKeepsWhatWasSetAndWhatTheWallTimeStopped) {
  SimulationOptions options;
  options.settings = wave(1) + Settings{"Output/Checkpoint interval=0.05"};
  options.output = scratch_ / "out";
  {
    Simulation<1> first(file_, options);
    first.advance_to(0.05);
    Simulation<1>::Vector u = first.solution();
    dealii::VectorTools::interpolate(first.mapping(), first.dof_handler(), DensityWave<1>(0, 0), u);
    first.set_solution(u);
  }
  options.resume = true;
  options.settings = wave(1) + Settings{"Time/Wall time=0.001", "Time/End=1000"};
  double stopped_at = 0;
  {
    Simulation<1> second(file_, options);
    EXPECT_LT(density_error(second, 0), 1e-14);
    EXPECT_THAT(error_message([&] { second.advance_to(1000); }),
                HasSubstr("stopped by the wall time"));
    stopped_at = second.time();
  }
  EXPECT_GT(stopped_at, 0.05);
  EXPECT_EQ(Simulation<1>(file_, options).time(), stopped_at);
}

TEST_F(LibraryParallel, BackflowAfterAnInitialCheckpointHasTheEntropyOfTheStart) {
  const Settings duct{"Mesh/Upper corner=1",
                      "Scheme/Shock capturing=true",
                      "Output/Solution interval=none",
                      "Output/Checkpoint interval=2",
                      "Boundary x-/Type=total-inlet",
                      "Boundary x-/Total pressure=1",
                      "Boundary x-/Total temperature=1",
                      "Boundary x+/Type=pressure-outlet",
                      "Boundary x+/Pressure=1.1"};
  open<1>(duct + Settings{"Fields/Initial=1; 0; 1", "Time/End=0"}, scratch_ / "start").finish();
  SimulationOptions options;
  options.settings =
      duct + Settings{"Fields/Initial checkpoint=" + (scratch_ / "start").string(), "Time/End=4"};
  options.output = scratch_ / "out";
  Simulation<1> unbroken = open<1>(options.settings);
  Simulation<1>(file_, options).advance_to(2);
  options.resume = true;
  Simulation<1> resumed(file_, options);
  for (Simulation<1>* simulation : {&unbroken, &resumed})
    simulation->advance_to(4);

  Simulation<1>::Vector difference = unbroken.solution();
  if (difference.in_local_range(0)) { // a density
    EXPECT_NEAR(difference(0), 1, 0.01);
  }
  difference -= resumed.solution();
  EXPECT_EQ(difference.linfty_norm(), 0);
}

TEST_F(LibraryParallel, AFormulaThatFailsInMidRunIsNamed) {
  const Settings duct{"Fields/Initial=1; 0.3; 1", "Mesh/Cells=6", "Boundary default/Type=farfield"};
  for (const Settings& scheme :
       {Settings{}, Settings{"Scheme/Shock capturing=true"}, Settings{"Time/Integrator=adaptive"},
        Settings{"Time/Integrator=sdirk2"}})
    for (const auto& [fault, message] : std::vector<std::pair<Settings, std::string>>{
             {{"Fields/Source=0; 0; if(x > 1.9, sqrt(0.5 - t), 0)"},
              "Fields/Source: the source of energy is not finite at \\((1.9.*|2)\\) at t = "
              "0.[5-9]"},
             {{"Boundary x+/Type=state", "Boundary x+/State=1; 0.3; if(t < 0.5, 1, -1)"},
              "Boundary x\\+/State: pressure is -1 at \\(2\\) at t = 0.[5-9]"},
             {{"Fields/Initial=1; 3; 1", "Boundary x+/Type=pressure-outlet",
               "Boundary x+/Pressure=1 + sqrt(0.5 - t)"},
              "Boundary x\\+/Pressure: the value is not finite at \\(2\\) at t = 0.[5-9]"}}) {
      EXPECT_THAT(error_message([&, &added = fault] { open<1>(duct + scheme + added).finish(); }),
                  AllOf(testing::ContainsRegex(message), testing::Not(HasSubstr("CFL"))));
      open<1>(duct + scheme + fault + Settings{"Time/End=0.49"}).finish();
    }
  EXPECT_THAT(error_message([&] { open<1>(duct + Settings{"Fields/Source=log(1 - x); 0; 0"}); }),
              HasSubstr("Fields/Source: the source of density is not finite at (1)."));
}

} // namespace
} // namespace nsfr
