// What shock capturing leaves alone.
#include <gtest/gtest.h>

#include "support/shock_cases.h"

namespace nsfr {
namespace {

TEST(ShockSensor, ResolvedFlowIsUnchangedToRounding) {
  const Settings pulse = {"Equation/Name=advection", "Equation/Velocity=1",
                          "Fields/Exact=exp(-50*(x - 0.8 - t)^2)"};
  const Settings burgers = {"Fields/Exact=cos(pi*(x - t))",
                            "Fields/Source=pi*sin(pi*(x - t))*(1 - cos(pi*(x - t)))"};
  const Settings wave = {"Equation/Name=euler",
                         "Fields/Exact=1 + 0.5*sin(pi*(x + y - 0.7*t)); 0.5; 0.2; 1"};
  const Settings sound = {"Equation/Name=navier-stokes", "Equation/Viscosity=1e-3",
                          "Scheme/Interface flux=roe",
                          "Fields/Initial=1; 0.3*sin(pi*x); 1 + 0.3*cos(pi*x)"};
  for (const Settings& flow :
       {periodic_box(1, "64") + pulse, periodic_box(1, "16") + burgers,
        periodic_box(2, "8") + warp(2) + wave, periodic_box(1, "16") + sound})
    for (const Settings& scheme : main_schemes) {
      const Settings off = flow + scheme + Settings{"Time/End=0.1"};
      Solver plain(off), captured(off + capturing);
      plain.run();
      captured.run();
      EXPECT_LT(plain.largest_difference(plain.u, captured, captured.u), 1e-13) << join(off, " | ");
    }
}

TEST(ShockSensor, TheSteepTailOfASmoothFormulaIsNoJump) {
  const std::string tail = "if(abs(x - 1) < 1, exp(-(20*(x - 1))^2), 0)";
  for (const Settings& flow :
       {Settings{"Fields/Initial=" + tail},
        Settings{"Equation/Name=euler",
                 "Fields/Initial=1 + 0.3*sin(pi*x); 1e-3*" + tail + "; 1"}}) {
    const Solver plain(periodic_box(1, "32") + flow),
        captured(periodic_box(1, "32") + flow + capturing);
    EXPECT_EQ(plain.largest_difference(plain.u, captured, captured.u), 0);
  }
}

TEST(ShockSensor, ACellsTroubleDoesNotDependOnOthersInItsBatch) {
  // On Gauss nodes the top mode of the first cell is larger than the range of its values.
  const auto trouble = [](const std::string& slope) {
    Solver solver(
        capturing + periodic_box(1, "2") +
        Settings{"Equation/Name=euler", "Scheme/Quadrature=gauss", "Fields/Initial method=project",
                 "Fields/Initial=if(x < 1, 1 + 0.2*(2.5*(2*x - 1)^3 - 1.5*(2*x - 1)), 1 + " +
                     slope + "*(x - 1)); 1; 1"});
    return solver.system->blending_factors(solver.u)[0];
  };
  EXPECT_GT(trouble("0"), 0);
  EXPECT_EQ(trouble("0"), trouble("0.5"));
}

TEST(ShockSensor, ACoarseSupersonicVortexIsNoShock) {
  const std::string swirl = "(cos(2*x) + cos(2*y))*(cos(2*z) + 2)/16";
  const std::string vortex =
      gas_formulas(3, "1 + " + swirl + "/p0",
                   {"sin(x)*cos(y)*cos(z)", "-cos(x)*sin(y)*cos(z)", "0"}, "p0 + " + swirl);
  for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[1]}) {
    Solver solver(capturing + periodic_box(3, "8") + quadrature +
                  Settings{"Equation/Name=euler", "Mesh/Upper corner=2*pi",
                           "Fields/Constants=p0=1/(1.4*1.25^2)", "Fields/Initial=" + vortex});
    EXPECT_LE(solver.history().at("limited_fraction"), 0.05);
  }
}

TEST(ShockSensor, TellsCompressionFromShearInAnyUnitsAndFrame) {
  for (const std::string speed : {"1", "340"})
    for (const std::string drift : {"0", "-5"}) {
      const auto blended = [&](const std::string& velocity) {
        return Solver(capturing + periodic_box(2, "5") +
                      Settings{
                          "Equation/Name=euler", "Mesh/Upper corner=2/c",
                          "Fields/Constants=c=" + speed,
                          "Fields/Initial=1;" + velocity + "; c^2*(1.1 + 0.1*tanh(30*(c*x - 1)))"})
            .history()
            .at("limited_fraction");
      };
      const std::string jump = "c*(" + drift + " - 0.3*tanh(30*(c*x - 1)))";
      EXPECT_DOUBLE_EQ(blended(jump + "; 0"), 0.2);
      EXPECT_EQ(blended("0;" + jump), 0);
    }
}

} // namespace
} // namespace nsfr
