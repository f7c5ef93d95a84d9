// How long the explicit steps are: before a stop, under each control, and after a failure.
#include <gmock/gmock.h>

#include "nsfr/operators/fourier.h"
#include "operators/correction.h"
#include "time/small_run.h"

namespace nsfr {
namespace {

using Integrator = ExplicitIntegrator;
using Values = SmallSystem::Values;
using testing::HasSubstr;

TEST(Landing, FixedStepsDivideTheRunExactly) {
  for (const bool relaxation : {false, true})
    for (const auto& [step, end, count] : {std::tuple{1e-4, 3., 30000U},
                                           {0.1, 0.3, 3U},
                                           {0.1, 0.7, 7U},
                                           {0.0333333333, 1., 30U},
                                           {1e-13, 1e-11, 100U}}) {
      SmallRun run(oscillator(), fixed(step, end, Integrator::ssprk33, relaxation));
      EXPECT_EQ(run.finish(OutputClock(3 * step)), "");
      EXPECT_EQ(run.state().steps, count) << step;
      EXPECT_EQ(run.state().time, end);
    }
}

TEST(Landing, HitsThousandsOfOutputTimesWithoutDriftOrSliver) {
  TimeSettings by_cfl;
  by_cfl.end = 300;
  by_cfl.cfl = 0.07;
  TimeSettings relaxed = by_cfl;
  relaxed.relaxation = true;
  for (const TimeSettings& settings : {fixed(0.0333, 300), by_cfl, relaxed, adaptive(1e-9, 300)}) {
    SmallRun run(oscillator(), settings);
    EXPECT_EQ(run.finish(OutputClock(0.1)), "");
    ASSERT_EQ(run.ticks.size(), 3000U);
    for (int n = 1; n <= 3000; ++n)
      ASSERT_EQ(run.ticks[n - 1], n * 0.1);
    const auto [shortest, longest] = std::minmax_element(run.steps.begin(), run.steps.end());
    EXPECT_GT(*shortest, *longest / 3);
    EXPECT_LT(run.error_from_circle(), 1e-4);
  }
}

TEST(Landing, ClocksThatDifferByRoundingTickTogether) {
  const OutputClock tenths(0.1);
  const OutputClock thirds(0.3);
  int n_stops = 0;
  int n_thirds = 0;
  for (double time = 0; time < 900; ++n_stops) {
    const double stop = next_stop(time, 900, {tenths, thirds, OutputClock()});
    ASSERT_TRUE(tenths.ticked(time, stop));
    ASSERT_FALSE(OutputClock().ticked(time, stop));
    n_thirds += thirds.ticked(time, stop) ? 1 : 0;
    time = stop;
  }
  EXPECT_EQ(n_stops, 9000);
  EXPECT_EQ(n_thirds, 3000);
  EXPECT_EQ(next_stop(0.7, 0.9, {thirds}), 0.9); // 3 * 0.3 is a little less
}

TEST(Landing, MaxStepsEndsTheRunEarly) {
  TimeSettings settings = fixed(0.1, 1);
  settings.max_steps = 4;
  SmallRun run(oscillator(), settings);
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.state().time, 0.4);
}

TEST(Adaptive, ErrorFollowsTheTolerance) {
  for (const double tolerance : {1e-5, 1e-8, 1e-11}) {
    SmallRun run(driven(), adaptive(tolerance, 2));
    EXPECT_EQ(run.finish(), "");
    EXPECT_LT(run.error_from_circle(), 10 * tolerance);
    EXPECT_GT(run.error_from_circle(), tolerance / 10);
    EXPECT_LT(run.state().rejected_steps, 6U);
  }
}

TEST(Adaptive, ARejectedStepLosesNothing) {
  SmallRun rejecting(driven(), adaptive(1e-10, 2));
  ASSERT_FALSE(rejecting.stepper->step(rejecting.u, 2));
  EXPECT_GT(rejecting.state().rejected_steps, 0U);
  SmallRun direct(driven(), adaptive(1e-10, 2));
  ASSERT_FALSE(direct.stepper->step(direct.u, rejecting.state().time));
  EXPECT_EQ(direct.state().rejected_steps, 0U);
  EXPECT_EQ(SmallSystem::values(direct.u), SmallSystem::values(rejecting.u));
}

TEST(Adaptive, CrossesASourceThatSwitchesOnAtZero) {
  SmallRun run(forced(0, [](double t) { return t > 0.4 ? 1. : 0.; }), adaptive(1e-8, 1));
  EXPECT_EQ(run.finish(), "");
  EXPECT_NEAR(run.u.data()[0], 0.6, 1e-8);
  EXPECT_LT(run.state().steps, 400U);
}

TEST(StepSize, AddsTheRatesOfWavesAndDiffusion) {
  SmallSystem system = oscillator();
  system.properties.flux = LinearFlux::system;
  system.diffusion_rate = 0.3;
  SmallRun run(system, {});
  const double limit = 1 / (1 / advective_limit({}, LinearFlux::system, Integrator::lsrk45) +
                            0.3 / diffusive_limit({}, Integrator::lsrk45));
  EXPECT_DOUBLE_EQ(run.stepper->stability_limit(run.u), limit);
  EXPECT_DOUBLE_EQ(run.stepper->planned_step(run.u), 0.8 * limit);
  EXPECT_TRUE(run.stepper->warnings(run.u).empty());

  SmallRun below(system, fixed(0.99 * limit, 1));
  EXPECT_TRUE(below.stepper->warnings(below.u).empty());
  SmallRun above(system, fixed(1.01 * limit, 1));
  EXPECT_THAT(above.stepper->warnings(above.u).at(0).cause, HasSubstr("above the stability limit"));
}

TEST(StepSize, FollowsASourceFromRest) {
  for (const double initial : {0., 1e-9})
    for (const bool has_waves : {true, false}) {
      SmallSystem system = forced(initial, [](double t) { return std::sin(10 * t); });
      if (!has_waves)
        system.wave_rate = [](const Values&) { return 0.; };
      SmallRun run(system, {});
      EXPECT_EQ(run.finish(), "");
      EXPECT_NEAR(run.u.data()[0], initial + (1 - std::cos(10.)) / 10, 1e-8);
      EXPECT_LT(run.state().steps, 130U);
    }
}

TEST(StepSize, StaysNearTheLimitWhileASourceSpeedsTheWavesUp) {
  for (const double initial : {0., 1.}) {
    SmallRun run(forced(initial, [](double t) { return 1e8 * t; }), {});
    for (int step = 0; step < 50; ++step) {
      ASSERT_FALSE(run.stepper->step(run.u, 1));
      EXPECT_LT(run.state().dt, run.stepper->stability_limit(run.u)) << step;
    }
    EXPECT_GT(run.state().dt, 0.7 * run.stepper->stability_limit(run.u));
  }
}

TEST(StepSize, ShockCapturingShortensTheStepOnlyWhileCellsAreTroubled) {
  const auto limit = [](bool limited, double trouble, Integrator integrator, int degree = 3) {
    SmallSystem system = oscillator();
    system.properties.limited = limited;
    system.properties.scheme.degree = degree;
    system.trouble = trouble;
    TimeSettings settings;
    settings.integrator = integrator;
    SmallRun run(system, settings);
    return run.stepper->stability_limit(run.u);
  };
  EXPECT_EQ(limit(true, 0, Integrator::lsrk45), limit(false, 0, Integrator::lsrk45));
  // No wave may cross the narrowest subcell in an Euler step.
  EXPECT_DOUBLE_EQ(limit(true, 0.01, Integrator::ssprk33), 1. / 12);
  EXPECT_DOUBLE_EQ(limit(true, 0.01, Integrator::ssprk104), 6. / 12);
  // At degree 1 the subcells are equal halves. Their eigenvalues reach -4, and rk4 allows -2.785.
  EXPECT_NEAR(limit(true, 1, Integrator::rk4, 1), 2.7853 / 4, 1e-4);
}

TEST(Failure, AnInadmissibleStepIsRetriedAndTheStepRecovers) {
  // Between these times u decays too fast for the step that the waves allow.
  SmallSystem system(
      {1}, [](double t, const Values& u) { return Values{t > 0.2 && t < 0.3 ? -200 * u[0] : 0}; });
  system.properties.limited = true;
  system.trouble = 1;
  system.is_admissible = [](const Values& u) { return u[0] > 0 && u[0] <= 1; };
  TimeSettings settings;
  settings.end = 3;
  settings.integrator = Integrator::ssprk33;
  SmallRun run(system, settings);
  EXPECT_EQ(run.finish(), "");
  EXPECT_GT(run.state().rejected_steps, 1U);
  for (std::size_t i = 1; i < run.steps.size(); ++i)
    EXPECT_LT(run.steps[i], 1.11 * run.steps[i - 1]);
  // The first step is a quarter of the stable one.
  EXPECT_NEAR(run.steps[run.steps.size() - 3], 4 * run.steps[0], 1e-14);
}

TEST(Failure, IsNoticedOnItsStepAndNamesPlaceAndRemedy) {
  const SmallSystem system({1},
                           [](double t, const Values&) { return Values{std::sqrt(0.55 - t)}; });
  SmallRun run(system, fixed(0.1, 1));
  EXPECT_THAT(run.finish(),
              testing::AllOf(HasSubstr("not finite at (0.25)"), HasSubstr("Time/Step"),
                             HasSubstr("Shock capturing = true")));
  EXPECT_EQ(run.state().steps, 5U);

  SmallSystem limited = system;
  limited.properties.limited = true;
  for (const TimeSettings& settings : {TimeSettings{}, adaptive(1e-6, 1)}) {
    SmallRun retrying(limited, settings);
    EXPECT_THAT(retrying.finish(),
                testing::AllOf(HasSubstr("Use a"), testing::Not(HasSubstr("Shock capturing"))));
    EXPECT_NEAR(retrying.state().time, 0.55, 1e-3);
    EXPECT_TRUE(std::isfinite(retrying.u.data()[0]));
  }
}

TEST(Failure, UnboundedGrowthCollapsesTheStep) {
  SmallSystem system({1}, [](double, const Values& u) { return u; });
  system.wave_rate = [](const Values& u) { return u[0]; };
  TimeSettings settings;
  settings.end = 100;
  EXPECT_THAT(SmallRun(system, settings).finish(), HasSubstr("grows without bound"));
}

} // namespace
} // namespace nsfr
