// What the Time section refuses, and what it warns of.
#include <gmock/gmock.h>

#include "support/solver.h"

namespace nsfr {
namespace {

using testing::HasSubstr;

const Settings burgers{"Mesh/Periodic=x", "Fields/Initial=1"};
const Settings gas = burgers + Settings{"Equation/Name=euler", "Fields/Initial=1; 0; 1"};

TEST(TimeSettings, RefusesContradictions) {
  const auto fault = [](const Settings& settings) {
    return error_message([&] { const Solver solver(settings); });
  };
  EXPECT_THAT(fault(burgers + Settings{"Time/Step=0.1", "Time/CFL=0.5"}),
              HasSubstr("Step and CFL"));
  EXPECT_THAT(fault(burgers + Settings{"Time/Step=0.1", "Time/Integrator=adaptive"}),
              HasSubstr("its own steps"));
  EXPECT_THAT(fault(gas + Settings{"Time/Relaxation=true", "Scheme/Correction=hu"}),
              HasSubstr("Correction = dg"));
  EXPECT_THAT(fault(gas + Settings{"Time/Relaxation=true", "Scheme/Shock capturing=true"}),
              HasSubstr("Shock capturing"));
  EXPECT_THAT(fault(burgers + Settings{"Equation/Name=shallow-water", "Fields/Initial=1; 0",
                                       "Time/Relaxation=true", "Scheme/Correction=hu"}),
              HasSubstr("for shallow-water"));
}

TEST(TimeSettings, WarnsOfAnIdleToleranceAndOfAnUnstableStep) {
  const Settings settings = burgers + Settings{"Time/Step=0.5", "Time/Tolerance=1e-3"};
  Parameters parameters = parameters_from(settings);
  Problem problem = read_problem(parameters);
  read_time_settings(parameters, problem);
  parameters.finish();
  EXPECT_THAT(parameters.warnings().at(0).text(), HasSubstr("Tolerance"));
  EXPECT_EQ(parameters.recorded("Time/CFL"), "");

  Solver solver(settings);
  EXPECT_THAT(solver.stepper().warnings(solver.u).at(0).text(), HasSubstr("test.prm:3: Time/Step"));
}

TEST(TimeSettings, WarnsOfALargeCflUnlessTheErrorControlSeesEveryCell) {
  const auto warns = [](const Settings& settings) {
    Solver solver(gas + settings + Settings{"Time/CFL=2"});
    return !solver.stepper().warnings(solver.u).empty();
  };
  EXPECT_TRUE(warns({}));
  EXPECT_FALSE(warns({"Time/Integrator=adaptive"}));
  EXPECT_TRUE(warns({"Time/Integrator=adaptive", "Scheme/Shock capturing=true"}));
}

} // namespace
} // namespace nsfr
