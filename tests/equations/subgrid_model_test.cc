// The subgrid models within the scheme, against their formulas as the papers write them.
#include <gtest/gtest.h>

#include <numeric>

#include "support/adapted_meshes.h"
#include "support/gas_cases.h"

namespace nsfr {
namespace {

const Words models = {"smagorinsky", "wale", "vreman"};
constexpr double density = 1.3;

double contract(const Matrix& a, const Matrix& b) {
  return std::inner_product(a.data(), a.data() + 9, b.data(), 0.);
}
Matrix symmetric_part(const Matrix& a) {
  return 0.5 * (a + a.transposed());
}
Matrix without_trace(const Matrix& a) {
  return a - (contract(a, Matrix::identity(3)) / 3) * Matrix::identity(3);
}

/// g(i, j) = ∂u_i / ∂x_j. The nodes' `spacings` along the axes are in rising order.
double published_viscosity(const std::string& model, const Matrix& g, const Point& spacings) {
  const double a1 = std::log(spacings[0] / spacings[2]), a2 = std::log(spacings[1] / spacings[2]);
  const double width = std::cbrt(spacings[0] * spacings[1] * spacings[2]) *
                       std::cosh(std::sqrt(4. / 27 * (a1 * a1 - a1 * a2 + a2 * a2)));
  const double ss = contract(symmetric_part(g), symmetric_part(g));
  if (model == "smagorinsky")
    return std::pow(0.17 * width, 2) * std::sqrt(2 * ss);
  if (model == "wale") {
    const Matrix d = without_trace(symmetric_part(g * g));
    return std::pow(0.5 * width, 2) * std::pow(contract(d, d), 1.5) /
           (std::pow(ss, 2.5) + std::pow(contract(d, d), 1.25));
  }
  const Matrix scaled = g * Matrix::diagonal({spacings.begin(), spacings.end()});
  const Matrix b = scaled * scaled.transposed();
  return 0.07 * std::sqrt((b(0, 0) * b(1, 1) - b(0, 1) * b(0, 1) + b(0, 0) * b(2, 2) -
                           b(0, 2) * b(0, 2) + b(1, 1) * b(2, 2) - b(1, 2) * b(1, 2)) /
                          contract(g, g));
}

/// The velocity g x, in a gas with no viscosity of its own, on cells of 0.5 × 1 × 4.
Settings linear_flow(const std::string& model, const Matrix& g) {
  Words velocity;
  for (int i = 0; i < 3; ++i)
    velocity.push_back(join({shortest_text(g(i, 0)) + "*x", shortest_text(g(i, 1)) + "*y",
                             shortest_text(g(i, 2)) + "*z"},
                            " + "));
  return {"Equation/Name=navier-stokes",
          "Equation/Dimension=3",
          "Equation/Subgrid model=" + model,
          "Mesh/Cells=3, 2, 1",
          "Mesh/Upper corner=1.5, 2, 4",
          "Boundary default/Type=state",
          "Fields/Initial=" + gas_formulas(3, shortest_text(density), velocity, "50")};
}

/// The largest distance of the stress on the side y+ from that of this eddy viscosity.
double stress_error(Solver& solver, const Matrix& g, double eddy_viscosity) {
  const Matrix stress = (2 * density * eddy_viscosity) * without_trace(symmetric_part(g));
  double error = 0;
  for (const BoundarySample& sample : solver.system->boundary_samples(0, solver.u, 3))
    error += norm(sample.viscous_traction + Point{stress(0, 1), stress(1, 1), stress(2, 1)});
  return solver.communicator.sum(error);
}

TEST(SubgridModelParallel, LinearFieldsGetTheViscosityOfTheFormula) {
  std::mt19937 random(5);
  for (const std::string& model : models)
    for (const int degree : {2, 3})
      for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[2]}) {
        Matrix g(3, 3);
        for (int i = 0; i < 9; ++i)
          g(i / 3, i % 3) = std::uniform_real_distribution(-0.5, 0.5)(random);
        Solver solver(linear_flow(model, g) + quadrature +
                      Settings{"Scheme/Degree=" + std::to_string(degree)});
        const double expected =
            published_viscosity(model, g, (1. / (degree + 1)) * Point{0.5, 1, 4});
        EXPECT_GT(expected, 1e-4);
        EXPECT_LT(stress_error(solver, g, expected), 1e-9 * expected) << model << degree;
      }
}

TEST(SubgridModel, OnlySmagorinskyActsInPureShear) {
  // The flow runs along (2, 1, 2) and varies along (1, 2, -2).
  Matrix g(3, 3);
  for (int i = 0; i < 9; ++i)
    g(i / 3, i % 3) = 0.1 * Point{2, 1, 2}[i / 3] * Point{1, 2, -2}[i % 3];
  for (const std::string& model : models) {
    Solver solver(linear_flow(model, g));
    const double expected =
        model == "smagorinsky" ? published_viscosity(model, g, {0.125, 0.25, 1}) : 0;
    EXPECT_LT(stress_error(solver, g, expected), 1e-12) << model;
  }
}

TEST(SubgridModel, GasAtRestStaysAtRest) {
  for (const std::string& model : models)
    for (const std::string precision : {"double", "single"}) {
      Solver solver(linear_flow(model, Matrix(3, 3)) + Settings{"Scheme/Precision=" + precision});
      EXPECT_LT(solver.largest(solver.rate()), precision == "single" ? 1e-2 : 1e-10) << model;
    }
}

TEST(SubgridModelParallel, TheModelsConserveAndOnlyDissipate) {
  std::size_t count = 0;
  for (const Settings& scheme : warped_gases({"dg", "plus"}, 4)) {
    const std::string& model = models[count++ % (scheme[0] == "Equation/Dimension=1" ? 2 : 3)];
    Solver solver(scheme + Settings{"Equation/Name=navier-stokes",
                                    "Equation/Subgrid model=" + model,
                                    "Scheme/Interface flux=conserving"});
    solver.perturb(0.03);
    EXPECT_LT(solver.history().at("entropy_balance"), -1e-8) << join(scheme, " | ");
    EXPECT_LT(solver.largest_integral(solver.rate()), 1e-11) << join(scheme, " | ");
  }
}

TEST(SubgridModelParallel, TheSameHoldsAcrossHangingFaces) {
  for (const std::string& model : models) {
    Solver solver(periodic_box(2, "4") + warp(2) + uniform_gas(2) + scattered_levels(2, 3) +
                  Settings{"Equation/Name=navier-stokes", "Equation/Subgrid model=" + model,
                           "Scheme/Interface flux=conserving"});
    ASSERT_GT(count_hanging_faces(solver), 0);
    solver.perturb(0.03);
    EXPECT_LT(solver.history().at("entropy_balance"), -1e-8) << model;
    EXPECT_LT(solver.largest_integral(solver.rate()), 1e-11) << model;
  }
}

TEST(SubgridModel, TheStepAllowsForTheEddyViscosity) {
  const Settings stiff = periodic_box(2, "2, 12") +
                         Settings{"Equation/Name=navier-stokes", "Equation/Subgrid constant=8",
                                  "Equation/Subgrid model=smagorinsky", "Time/Max steps=60",
                                  "Fields/Initial=1; 0.3*sin(pi*y); 0.1*sin(pi*x); 1"};
  Solver solver(stiff);
  const Survey survey = solver.system->survey(0, solver.u);
  EXPECT_GT(survey.diffusion_rate, 10 * survey.wave_rate);
  const double before = solver.history().at("entropy");
  EXPECT_LT(solver.run().history().at("entropy"), before);
  EXPECT_LT(Solver(stiff + Settings{"Time/Local steps=true"}).run().history().at("entropy"),
            before);
  EXPECT_NE(Solver(stiff + Settings{"Time/Step=0.005"}).try_run(), "");
}

} // namespace
} // namespace nsfr
