// Whole runs through open boundaries and at walls, against gas dynamics.
#include <gmock/gmock.h>

#include "nsfr/output/diagnostics/probes.h"
#include "support/riemann_problem.h"
#include "support/solver.h"

namespace nsfr {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// A duct of length 1 along x, through which `sign` is the direction from `first` to `second`.
struct Duct {
  int dimension = 1;
  int sign = 1;

  std::string first(const std::string& key) const { return end(-sign, key); }
  std::string second(const std::string& key) const { return end(sign, key); }
  std::string gas(const GasSide& side) const {
    return gas_formulas(dimension, shortest_text(side.density),
                        {shortest_text(sign * side.velocity), "0", "0"},
                        shortest_text(side.pressure));
  }
  Settings settings(int cells) const {
    return {
        "Equation/Name=euler", "Equation/Dimension=" + std::to_string(dimension),
        "Mesh/Upper corner=1", "Boundary default/Type=slip-wall",
        "Mesh/Cells=" + std::to_string(cells) + std::string(", 1, 1").substr(0, 3 * dimension - 3)};
  }
  /// At `distance` from the first end, with the velocity along the duct.
  GasSide probe(const Solver& solver, double distance) const {
    const Point place{sign > 0 ? distance : 1 - distance, dimension > 1 ? 0.4 : 0,
                      dimension > 2 ? 0.3 : 0};
    const std::vector<double> row = Probes(*solver.system, {place}, {}).rows(0, solver.u)[0];
    return {row[2 + dimension], sign * row[3 + dimension], row[3 + 2 * dimension]};
  }

private:
  static std::string end(int side, const std::string& key) {
    return (side < 0 ? "Boundary x-/" : "Boundary x+/") + key;
  }
};

const Settings capturing = {"Scheme/Shock capturing=true"};

TEST(OpenBoundariesParallel, AReservoirChokesAtAnyLowPressure) {
  // Air in SI units. At Mach 1 the speed is c₀ / √1.2 and the pressure p₀ / 1.2^3.5.
  const double speed = std::sqrt(1.4 * 287 * 288.15 / 1.2);
  for (const Duct duct : {Duct{1, 1}, Duct{2, -1}, Duct{3, 1}})
    for (const std::string type : {"pressure-outlet", "farfield"}) {
      const double pressure = duct.dimension == 2 ? 1000 : 12600;
      Solver solver(
          duct.settings(4) + capturing +
          Settings{"Equation/Gas constant=287", "Time/End=0.15", "Scheme/Degree=2",
                   "Fields/Initial=" + duct.gas({101325 / 287. / 288.15, 0, 101325}),
                   duct.first("Type=total-inlet"), duct.first("Total pressure=101325"),
                   duct.first("Total temperature=288.15"), duct.second("Type=" + type),
                   type == "farfield"
                       ? duct.second("State=" + duct.gas({pressure / 287 / 288.15, 0, pressure}))
                       : duct.second("Pressure=" + shortest_text(pressure))});
      // The last of the way is slow, as sound hardly runs against a sonic flow.
      const GasSide gas = duct.probe(solver.run(), 0.1);
      EXPECT_NEAR(gas.velocity / speed, 1, 0.02) << type << duct.dimension;
      EXPECT_NEAR(gas.density * gas.velocity / (1.4 * 101325 / std::pow(1.2, 3.5) / speed), 1,
                  1e-3);
    }
}

TEST(OpenBoundaries, ASteadySolveChokesANozzle) {
  // The duct narrows to half its width at the outlet. Mach 0.3059 has twice the sonic area.
  for (const Settings& outlet :
       {Settings{"Boundary x+/Type=pressure-outlet", "Boundary x+/Pressure=0.1"},
        Settings{"Boundary x+/Type=pressure-outlet", "Boundary x+/Pressure=0.4"},
        Settings{"Boundary x+/Type=farfield", "Boundary x+/State=0.05; 0; 0; 0.05"}}) {
    const Duct duct{2, 1};
    Solver solver(duct.settings(8) + outlet +
                  Settings{"Mesh/Mapping=x; 0.02*y*(1.5 + 0.5*cos(pi*x))", "Scheme/Degree=2",
                           "Fields/Initial=0.9; 0.3; 0; 0.9", "Time/Integrator=steady",
                           "Boundary x-/Type=total-inlet", "Boundary x-/Total pressure=1",
                           "Boundary x-/Total temperature=1"});
    const std::vector<double> row =
        Probes(*solver.run().system, {{0, 0.02, 0}}, {}).rows(0, solver.u)[0];
    EXPECT_NEAR(row[5] / std::sqrt(1.4 * row[7] / row[4]), 0.3059, 2e-3);
  }
}

TEST(OpenBoundariesParallel, ABackPressureDrivesItsShockUpstream) {
  // Mach 2 stands a shock at 4.5. Above 8.6 the gas behind the shock flows back.
  for (const Duct duct : {Duct{1, 1}, Duct{2, -1}})
    for (const double pressure : {4., 8., 15.}) {
      const double mach = std::sqrt((6 * pressure + 1) / 7);
      Solver solver(duct.settings(32) + capturing +
                    Settings{"Fields/Initial=" + duct.gas({1.4, 2, 1}), duct.first("Type=state"),
                             duct.second("Type=pressure-outlet"),
                             duct.second("Pressure=" + shortest_text(pressure)),
                             pressure < 10 ? "Time/End=0.8" : "Time/End=0.25"});
      solver.run();
      const double shock = std::min(1., 1 + (2 - mach) * solver.time);
      EXPECT_NEAR(duct.probe(solver, shock - 0.08).pressure, 1, 0.02);
      // A slow shock leaves ripples of a few per cent, which the mean takes out.
      double mean = 0;
      for (int i = 0; i < 100; ++i)
        mean += duct.probe(solver, 1 - 0.008 * i * (1 - shock)).pressure / 100;
      EXPECT_NEAR(mean / (shock < 1 ? pressure : 1), 1, 0.01) << pressure;
    }
}

TEST(OpenBoundaries, AClosedDuctBreathesThroughAnInletOrAnOutlet) {
  for (const Duct duct : {Duct{1, 1}, Duct{1, -1}})
    for (const Settings& scheme : {Settings{}, capturing, Settings{"Scheme/Quadrature=gauss"}})
      for (const Settings& mouth :
           {Settings{duct.first("Type=total-inlet"), duct.first("Total pressure=1"),
                     duct.first("Total temperature=1")},
            Settings{duct.first("Type=pressure-outlet"), duct.first("Pressure=1")}}) {
        Solver solver(duct.settings(8) + scheme + mouth +
                      Settings{"Fields/Initial=1.001; 0; 1.001", "Time/End=40"});
        solver.run();
        EXPECT_NEAR(duct.probe(solver, 0).pressure, 1, 1e-3);
        // A standing wave of the first amplitude, with the overshoot of its lowest modes.
        EXPECT_NEAR(duct.probe(solver, 1).pressure, 1, 1.3e-3);
      }
}

TEST(OpenBoundaries, AVortexLeavesAgainstItsOwnBackflow) {
  const std::string core = "(1 - b^2/7*exp(1 - x^2 - y^2))";
  const std::string swirl = "*b*exp((1 - x^2 - y^2)/2)";
  const std::string vortex =
      gas_formulas(2, core + "^2.5", {"0.2 - y" + swirl, "x" + swirl}, core + "^3.5");
  for (const Settings& variant : {Settings{"Fields/Constants=b=0.25"},
                                  Settings{"Fields/Constants=b=0.6", "Scheme/Quadrature=gauss"},
                                  Settings{"Fields/Constants=b=0.6", "Equation/Name=navier-stokes",
                                           "Equation/Viscosity=1e-3"}}) {
    Solver solver(Settings{"Equation/Name=euler", "Equation/Dimension=2", "Mesh/Lower corner=-4",
                           "Mesh/Upper corner=4", "Mesh/Cells=8", "Time/End=70",
                           "Fields/Initial=" + vortex, "Fields/Exact=1; 0.2; 0; 1",
                           "Boundary default/Type=farfield", "Boundary x+/Type=pressure-outlet",
                           "Boundary x+/Pressure=1"} +
                  variant);
    const double at_first = error_norms(*solver.system, 0, solver.u)[2].l2;
    EXPECT_LT(error_norms(*solver.system, 0, solver.run().u)[2].l2, 0.05 * at_first);
  }
}

TEST(OpenBoundaries, GasThatFlowsBackInHasTheEntropyAndShearOfState) {
  // Mach 0.3 from right to left, driven by the pressure of a far field.
  for (const bool given : {false, true}) {
    const Duct duct{2, 1};
    Solver solver(
        duct.settings(4) +
        Settings{"Mesh/Periodic=y", "Fields/Initial=1; -0.3; 0.1; 1", "Time/End=30",
                 "Boundary x-/Type=farfield", "Boundary x+/Type=pressure-outlet",
                 "Boundary x+/Pressure=1",
                 given ? "Boundary x+/State=0.8*2^(1/1.4); -0.3; 0.2; 2" : "Boundary x+/State=",
                 given ? "Fields/Exact=0.8; -0.3; 0.2; 1" : "Fields/Exact=1; -0.3; 0.1; 1"});
    for (const VariableError& error : error_norms(*solver.system, 0, solver.run().u))
      EXPECT_LT(error.l2, 1e-5) << error.variable;
  }
}

TEST(OpenBoundariesParallel, TwoOutletsDrivePoiseuilleFlowFromAnyFirstGuess) {
  // The greatest speed is Δp H² / (8 μ L) = 0.1, and its dynamic pressure more than half of Δp.
  for (const std::string guess : {"0", "0.2"}) {
    Solver solver({"Equation/Name=navier-stokes", "Equation/Dimension=2",
                   "Equation/Viscosity=0.005", "Mesh/Upper corner=2, 1", "Mesh/Cells=3, 2",
                   "Time/Integrator=steady", "Fields/Initial=1; " + guess + "; 0; 1",
                   "Boundary default/Type=no-slip-wall", "Boundary default/Temperature=1",
                   "Boundary x-/Type=pressure-outlet", "Boundary x-/Pressure=1.008",
                   "Boundary x+/Type=pressure-outlet", "Boundary x+/Pressure=1"});
    EXPECT_NEAR(Probes(*solver.run().system, {{1, 0.5, 0}}, {}).rows(0, solver.u)[0][5], 0.1, 2e-3);
  }
}

TEST(OpenBoundaries, AnObliqueInletKeepsItsTotalPressureBeyondMachOne) {
  for (const double degrees : {45, 60}) {
    const double angle = degrees * M_PI / 180;
    const Duct duct{2, 1};
    Solver solver(duct.settings(4) + capturing +
                  Settings{"Mesh/Periodic=y", "Scheme/Degree=2", "Fields/Initial=1; 0; 0; 1",
                           "Time/End=60", "Boundary x-/Type=total-inlet",
                           "Boundary x-/Total pressure=1", "Boundary x-/Total temperature=1",
                           "Boundary x+/Type=pressure-outlet",
                           "Boundary x-/Direction=1; " + shortest_text(std::tan(angle)),
                           "Boundary x+/Pressure=0.5"});
    const GasSide gas = duct.probe(solver.run(), 0.5);
    const double mach = std::sqrt(5 * (std::pow(2, 1 / 3.5) - 1));
    EXPECT_NEAR(gas.pressure, 0.5, 1e-4);
    EXPECT_NEAR(gas.velocity / std::sqrt(1.4 * gas.pressure / gas.density), mach * std::cos(angle),
                1e-4);
  }
}

TEST(OpenBoundaries, AWallNeverPulls) {
  // The exact pressures are (1 - 0.2 M)^7 for a gas, and g h² (1 - Fr/2)^4 / 2 for water.
  for (const auto& [law, pressure] :
       {std::pair(Settings{"Fields/Initial=1.4; 3; 1"}, std::pow(0.4, 7)),
        std::pair(Settings{"Fields/Initial=1.4; 6; 1"}, 0.),
        std::pair(
            Settings{"Equation/Name=shallow-water", "Equation/Gravity=1", "Fields/Initial=1; 1.5"},
            0.5 * std::pow(0.25, 4))}) {
    Solver solver(Duct{}.settings(50) + capturing + law +
                  Settings{"Boundary x+/Type=outflow", "Time/End=0.05"});
    const auto force = [&] {
      return solver.system->boundary_samples(solver.time, solver.u, 0)[0].inviscid_traction[0];
    };
    EXPECT_NEAR(force(), -pressure, 1e-14);
    while (!solver.stepper().finished()) {
      ASSERT_EQ(solver.try_step(), "");
      EXPECT_LE(force(), 0);
    }
  }
}

TEST(OpenBoundariesParallel, AJumpOnACellEdgeGivesEachFaceItsOwnSide) {
  // Advection takes in exactly what its boundary offers: here a strip, or a square, of width 0.1.
  for (const int dimension : {2, 3})
    for (const std::string test : {"<", "<="})
      for (const std::string factor : {"1", "(t > 1)"})
        for (const std::string shift : {"0", "5.8e6"}) {
          const std::string strip =
              join({"(max(abs(y - ", shift, "), abs(z))", test, "0.05)*", factor}, "");
          const Settings box{
              "Equation/Name=advection",
              "Equation/Dimension=" + std::to_string(dimension),
              dimension == 2 ? "Equation/Velocity=1, 0" : "Equation/Velocity=1, 0, 0",
              dimension == 2 ? "Mesh/Mapping=x; y + " + shift
                             : "Mesh/Mapping=x; y + " + shift + "; z",
              "Mesh/Lower corner=-0.1",
              "Mesh/Upper corner=0.1",
              "Mesh/Cells=4",
              "Fields/Initial=0",
              "Boundary default/Type=state"};
          Solver inflow(box + Settings{"Boundary x-/Type=state", "Boundary x-/State=" + strip});
          Solver source(box + Settings{"Fields/Source=5*" + strip});
          for (Solver* solver : {&inflow, &source}) {
            solver->time = 2;
            EXPECT_NEAR(solver->largest_integral(solver->rate()) / std::pow(0.1, dimension - 1), 1,
                        shift == "0" ? 1e-12 : 1e-7)
                << strip;
          }
        }
}

TEST(OpenBoundariesParallel, AnInletsDirectionMustPointIn) {
  for (const std::string direction : {"-1; 0", "0; 1", "0.5 - y; 0"})
    EXPECT_THAT(
        error_message([&] {
          Solver(Duct{2, 1}.settings(3) +
                 Settings{"Mesh/Cells=3, 4", "Fields/Initial=1; 0.3; 0; 1",
                          "Boundary x-/Type=total-inlet", "Boundary x-/Total pressure=1.1",
                          "Boundary x-/Total temperature=1", "Boundary x-/Direction=" + direction});
        }),
        AllOf(HasSubstr("Boundary x-/Direction"), HasSubstr("does not point into the domain"),
              HasSubstr("normal there is (1, 0)")));
}

} // namespace
} // namespace nsfr
