// What a step of each explicit integrator computes and costs, with and without relaxation.
#include <gtest/gtest.h>

#include "time/small_run.h"

namespace nsfr {
namespace {

using Integrator = ExplicitIntegrator;
using Values = SmallSystem::Values;

/// Conserves exp(u₀) + exp(u₁), which is 2: exp(u₀) = 1 - tanh(t).
SmallSystem exponential_pair() {
  SmallSystem system({0, 0}, [](double, const Values& u) {
    return Values{-std::exp(u[1]), std::exp(u[0])};
  });
  system.properties.quadratic_entropy = false;
  return system;
}

TEST(TimeStepper, EachIntegratorShowsItsOrderWithATimeDependentSource) {
  for (const auto& [name, integrator] : explicit_integrators())
    for (const bool relaxation : {false, true}) {
      std::vector<double> errors;
      const double coarse = integrator == Integrator::ssprk33 ? 0.004 : 0.02; // above rounding
      for (const double step : {coarse, coarse / 2}) {
        SmallRun run(driven(), fixed(step, 2, integrator, relaxation));
        // Each step lands on a stop, which is where relaxation could lose an order.
        EXPECT_EQ(run.finish(OutputClock(step)), "");
        errors.push_back(run.error_from_circle());
      }
      EXPECT_NEAR(std::log2(errors[0] / errors[1]), butcher_tableau(integrator).order, 0.15)
          << name << " " << relaxation;
    }
}

TEST(TimeStepper, EachIntegratorHasThePolynomialThatItsLimitAssumes) {
  for (const auto& [name, integrator] : explicit_integrators()) {
    SmallRun run({{1}, [](double, const Values& u) { return u; }}, fixed(1, 1, integrator));
    EXPECT_EQ(run.finish(), "");
    double sum = 0;
    for (const double coefficient : stability_polynomial(integrator))
      sum += coefficient;
    EXPECT_NEAR(run.u.data()[0], sum, 2e-15) << name;
    EXPECT_GE(run.system.n_limits, butcher_tableau(integrator).n_stages());
  }
}

TEST(TimeStepper, Lsrk45IsFiveFusedStagesOnOneVector) {
  SmallRun run(oscillator(), fixed(0.1, 0.1));
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.system.n_vectors, 1);
  EXPECT_EQ(run.system.rate_times.size(), 5U);
  ASSERT_EQ(run.system.stages.size(), 5U);
  for (int stage = 0; stage < 5; ++stage)
    EXPECT_EQ(run.system.stages[stage].last, stage == 4);
  EXPECT_EQ(run.u.revision(), run.system.last_stage_revision);
}

TEST(TimeStepper, CountsItsVectorsAndEvaluations) {
  for (const auto& [name, integrator] : explicit_integrators())
    for (const int variant : {0, 1, 2}) {
      TimeSettings settings;
      settings.integrator = integrator;
      settings.relaxation = variant == 1;
      SmallSystem system = driven();
      system.properties.forced = true;
      system.properties.limited = settings.shock_capturing = variant == 2;
      SmallRun run(system, settings);
      EXPECT_EQ(run.finish(), "");
      EXPECT_EQ(run.system.n_vectors, settings.n_work_vectors()) << name;
      EXPECT_EQ(run.system.rate_times.size(), run.state().rhs_evaluations) << name;
    }
}

TEST(TimeStepper, EqualStageTimesAreEqualToTheBit) {
  for (const Integrator integrator : {Integrator::rk4, Integrator::ssprk33, Integrator::ssprk104}) {
    SmallRun run(driven(), fixed(0.01, 1, integrator));
    EXPECT_EQ(run.finish(), "");
    std::vector<double>& times = run.system.rate_times;
    std::sort(times.begin(), times.end());
    const auto n_distinct = std::unique(times.begin(), times.end()) - times.begin();
    EXPECT_EQ(n_distinct, integrator == Integrator::ssprk104 ? 601 : 201);
  }
}

TEST(TimeStepper, ResumesToTheBit) {
  for (const auto& [name, integrator] : explicit_integrators())
    for (const bool relaxation : {false, true})
      for (const bool is_fixed : {false, true}) {
        TimeSettings settings = fixed(0.07, 3, integrator, relaxation);
        settings.tolerance = 1e-7;
        if (!is_fixed)
          settings.fixed_step.reset();
        const SmallSystem system = forced(0, [](double t) { return 30 * std::cos(t); });
        SmallRun whole(system, settings);
        EXPECT_EQ(whole.finish(OutputClock(0.25)), "");

        TimeState state;
        StateVector u = system.initial_state();
        while (state.time < 3) {
          settings.max_steps = static_cast<int>(state.steps) + 1;
          SmallRun piece(system, settings);
          piece.state() = state;
          piece.u = u;
          piece.stepper->planned_step(u); // must change nothing
          ASSERT_EQ(piece.finish(OutputClock(0.25)), "");
          state = piece.state();
          u = piece.u;
        }
        EXPECT_EQ(u.data()[0], whole.u.data()[0]) << name;
        EXPECT_EQ(state.rhs_evaluations, whole.state().rhs_evaluations) << name;
      }
}

TEST(Relaxation, KeepsAQuadraticAndAGeneralEntropy) {
  for (const auto& [name, integrator] : explicit_integrators()) {
    SmallRun circle(oscillator(), fixed(0.2, 1000, integrator, true));
    EXPECT_EQ(circle.finish(OutputClock(7)), "");
    EXPECT_NEAR(circle.system.entropy(circle.u), 0.5, 2e-14) << name;

    std::vector<double> errors;
    const double coarse = integrator == Integrator::lsrk412 ? 0.1 : 0.02; // above rounding
    for (const double step : {coarse, coarse / 2}) {
      SmallRun pair(exponential_pair(), fixed(step, 1, integrator, true));
      EXPECT_EQ(pair.finish(), "");
      EXPECT_NEAR(pair.system.entropy(pair.u), 2, 2e-14) << name;
      errors.push_back(std::abs(std::exp(pair.u.data()[0]) - 1 + std::tanh(1.)));
    }
    EXPECT_GT(std::log2(errors[0] / errors[1]), butcher_tableau(integrator).order - 0.2) << name;
  }
}

TEST(Relaxation, PassesThroughSteadyAndStiffStates) {
  for (const bool quadratic : {true, false})
    for (const double target : {0., 1.})
      for (const double initial : {target, 2.}) {
        // At this step, rk4 has no positive γ for a decaying mode.
        SmallSystem decay({initial},
                          [=](double, const Values& u) { return Values{target - u[0]}; });
        decay.properties.quadratic_entropy = quadratic;
        SmallRun run(decay, fixed(2.2, 220, Integrator::rk4, true));
        EXPECT_EQ(run.finish(), "");
        EXPECT_NEAR(run.u.data()[0], target, 1e-14);
        EXPECT_LT(run.state().steps, 130U);
      }
}

} // namespace
} // namespace nsfr
