// lsrk412: what it gains over lsrk45, and that its limits are the true ones.
#include <gtest/gtest.h>

#include "nsfr/operators/fourier.h"
#include "operators/correction.h"
#include "support/solver.h"

namespace nsfr {
namespace {

using Integrator = ExplicitIntegrator;

/// Degrees 2 to 7, on both kinds of node, with each named correction.
std::vector<LineScheme> usual_schemes() {
  std::vector<LineScheme> schemes;
  for (int p = 2; p <= 7; ++p)
    for (const Quadrature quadrature : {Quadrature::lobatto, Quadrature::gauss})
      for (const double c : {0., sd_correction(p), hu_correction(p), plus_correction(p)})
        schemes.push_back({p, quadrature, 0, c});
  return schemes;
}

std::string describe(const LineScheme& scheme) {
  return "degree " + std::to_string(scheme.degree) + ", " + name_of(scheme.quadrature) + ", c " +
         testing::PrintToString(scheme.correction);
}

/// The step per stage, over that of lsrk45.
StepLimits gains(const LineScheme& scheme, LinearFlux flux, int dimension) {
  const StepLimits ours = step_limits(scheme, flux, Integrator::lsrk412, dimension);
  const StepLimits usual = step_limits(scheme, flux, Integrator::lsrk45, dimension);
  const double cost = butcher_tableau(Integrator::lsrk412).n_stages() / 5.;
  return {ours.advective / usual.advective / cost, ours.diffusive / usual.diffusive / cost};
}

/// The factor by which noise on a uniform flow grows in 100 steps.
double growth_of_noise(const Settings& flow) {
  constexpr double noise = 1e-7;
  const Solver uniform(flow);
  Solver solver(flow + Settings{"Time/End=1e9", "Time/Max steps=100"});
  solver.perturb(noise);
  const auto distance = [&] { return solver.largest_difference(solver.u, uniform, uniform.u); };
  const double initial = distance();
  return solver.try_run().empty() ? distance() / initial : INFINITY;
}

Settings uniform_gas(int dimension, const std::string& speed) {
  return periodic_box(dimension, dimension == 2 ? "4" : "2") +
         Settings{"Equation/Name=euler", "Time/Integrator=lsrk412",
                  "Fields/Initial=" + gas_formulas(dimension, "1", {speed, speed, speed}, "1")};
}

TEST(LongSteps, StagesLieWithinTheStepAndHavePositiveWeights) {
  const ButcherTableau tableau = butcher_tableau(Integrator::lsrk412);
  for (int stage = 0; stage < tableau.n_stages(); ++stage) {
    EXPECT_GE(tableau.c[stage], 0);
    EXPECT_LT(tableau.c[stage], 1);
    EXPECT_GT(tableau.b[stage], 0);
  }
}

TEST(LongSteps, GainWhatTheManualSays) {
  for (const int dimension : {2, 3})
    EXPECT_GT(gains({3}, LinearFlux::system, dimension).advective, 1.25);
  for (const LineScheme& scheme : usual_schemes())
    for (const LinearFlux flux : {LinearFlux::system, LinearFlux::upwind}) {
      const StepLimits gain = gains(scheme, flux, 3);
      EXPECT_GT(gain.advective, 1.15) << describe(scheme);
      EXPECT_GT(gain.diffusive, 1.25) << describe(scheme);
    }
}

// The region hugs the spectra, so the limit has several minima of almost the same depth, and a
// search may settle in the wrong one.
TEST(LongSteps, NoWaveHasALowerLimitThanTheOneFound) {
  const std::vector<double> polynomial = stability_polynomial(Integrator::lsrk412);
  for (const LineScheme& scheme : usual_schemes()) {
    const FourierSymbols symbols(scheme);
    std::vector<Complex> spectrum;
    const auto add_waves = [&](double speed) {
      for (int phase = 0; phase <= 60; ++phase)
        for (const Complex value : eigenvalues(symbols.advection(M_PI * phase / 60, speed, 1)))
          spectrum.push_back(value);
    };
    const auto margin = [&](LinearFlux flux) {
      return largest_stable_step(spectrum, polynomial) /
             advective_limit(scheme, flux, Integrator::lsrk412);
    };
    add_waves(1);
    EXPECT_NEAR(margin(LinearFlux::upwind), 1, 1e-3) << describe(scheme);
    for (int speed = 0; speed < 12; ++speed)
      add_waves(speed / 12.);
    EXPECT_NEAR(margin(LinearFlux::system), 1, 1e-3) << describe(scheme);
  }
}

TEST(LongSteps, AGasIsStableAtCflOne) {
  for (const int dimension : {2, 3})
    for (const std::string speed : {"0", "0.5", "20"})
      for (const Settings& scheme :
           std::vector<Settings>{{"Scheme/Interface flux=lax-friedrichs"},
                                 {"Scheme/Interface flux=roe"},
                                 {"Scheme/Interface flux=hllc"},
                                 {"Scheme/Shock capturing=true"},
                                 {"Equation/Name=navier-stokes", "Equation/Viscosity=0.05"}}) {
        const Settings flow = uniform_gas(dimension, speed) + scheme;
        EXPECT_LT(growth_of_noise(flow + Settings{"Time/CFL=1"}), 5) << join(flow, " | ");
      }
}

// Sound couples the directions, and has modes that the analysis of one direction does not show.
TEST(LongSteps, SoundIsStableAtCflOneWithEveryUsualScheme) {
  for (const int dimension : {2, 3})
    for (int degree = 2; degree <= (dimension == 2 ? 7 : 5); ++degree)
      for (const std::string quadrature : {"lobatto", "gauss"})
        for (const std::string correction : {"dg", "plus"}) {
          const Settings flow =
              uniform_gas(dimension, "0") +
              Settings{"Scheme/Degree=" + std::to_string(degree), "Scheme/Quadrature=" + quadrature,
                       "Scheme/Correction=" + correction, "Time/CFL=1"};
          EXPECT_LT(growth_of_noise(flow), 5) << join(flow, " | ");
        }
}

TEST(LongSteps, AGasIsUnstableALittleAboveCflOne) {
  for (const int dimension : {2, 3}) {
    EXPECT_GT(growth_of_noise(uniform_gas(dimension, "0") + Settings{"Time/CFL=1.05"}), 1e3);
    // Roe's flux damps slow waves less, so only a fast flow comes near the limit.
    EXPECT_GT(growth_of_noise(uniform_gas(dimension, "20") +
                              Settings{"Scheme/Interface flux=roe", "Time/CFL=1.1"}),
              1e3);
  }
}

TEST(LongSteps, AFormulaIsNotNeededOutsideTheRun) {
  // The source is the height of a half circle, whose area is π / 8.
  const Settings line{"Equation/Name=advection", "Equation/Velocity=1", "Mesh/Periodic=x"};
  Solver solver(line + Settings{"Fields/Initial=0", "Fields/Source=sqrt(t*(1 - t))",
                                "Time/Step=0.01", "Time/Integrator=lsrk412"});
  const Solver exact(line + Settings{"Fields/Initial=pi/8"});
  solver.run();
  EXPECT_LT(solver.largest_difference(solver.u, exact, exact.u), 1e-4);
}

} // namespace
} // namespace nsfr
