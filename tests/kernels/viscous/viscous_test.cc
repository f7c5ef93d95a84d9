// What the viscous terms guarantee on any state.
#include <gtest/gtest.h>

#include "support/gas_cases.h"

namespace nsfr {
namespace {

/// Second derivatives magnify rounding errors as p⁴, to about 1e-11 at degree 11.
std::vector<Settings> warped_schemes() {
  return warped_gases({"dg", "plus"}, 9);
}

TEST(Viscous, FreeStreamIsKept) {
  for (const Settings& scheme : warped_schemes())
    for (const Settings& boundaries : {Settings{}, enclosed("state"), enclosed("farfield")}) {
      Solver solver(scheme + viscous + boundaries);
      EXPECT_LT(solver.largest(solver.rate()), 1e-11) << join(scheme + boundaries, " | ");
    }
}

TEST(Viscous, Conserves) {
  unsigned seed = 0;
  for (const Settings& scheme : warped_schemes()) {
    Solver solver(scheme + viscous + sutherland);
    solver.perturb(0.05, ++seed);
    const StateVector rate = solver.rate();
    EXPECT_LT(solver.largest_integral(rate), 1e-13 * solver.largest(rate)) << join(scheme, " | ");
  }
}

// With the conserving flux the inviscid terms make no entropy, so the whole balance is viscous.
TEST(Viscous, OnlyDissipatesEntropy) {
  const std::vector<std::string> sliding = {"0.5", "0.5; x", "0.5; x; -y"};
  unsigned seed = 0;
  for (const Settings& scheme : warped_schemes()) {
    const Settings flow = scheme + viscous + Settings{"Scheme/Interface flux=conserving"} +
                          (++seed % 3 == 0 ? sutherland : Settings{});
    const Settings moving = {"Boundary default/Velocity=" + sliding[(seed - 1) / 8]};
    for (const Settings& boundaries : {Settings{}, enclosed("slip-wall"), enclosed("no-slip-wall"),
                                       enclosed("no-slip-wall") + moving}) {
      Solver solver(flow + boundaries);
      solver.perturb(0.05, seed);
      EXPECT_LT(solver.history().at("entropy_balance"), -1e-6) << join(flow + boundaries, " | ");
    }
  }
}

TEST(Viscous, IsothermalWallsAddOnlyTheEntropyOfTheirHeat) {
  unsigned seed = 0;
  for (const Settings& scheme : warped_schemes())
    for (const double temperature : {0.5, 1.5}) {
      Solver solver(scheme + viscous + enclosed("no-slip-wall") +
                    Settings{"Scheme/Interface flux=conserving",
                             "Boundary default/Temperature=" + std::to_string(temperature)});
      solver.perturb(0.05, ++seed);
      const double balance = solver.history().at("entropy_balance");
      solver.u = solver.rate();
      const double heating = solver.history().at("integral_energy");
      EXPECT_EQ(heating > 0, temperature > 1) << join(scheme, " | ");
      EXPECT_LT(balance + heating / temperature, -1e-6) << join(scheme, " | ");
    }
}

/// A heated cavity with a lid, a body force and a jump in pressure, in the given units.
Settings cavity_in_units(const std::string& units) {
  return {
      "Fields/Constants=" + units + ", rho=P/(R*K), c=sqrt(R*K)",
      "Equation/Name=navier-stokes",
      "Equation/Dimension=2",
      "Equation/Gas constant=R",
      "Equation/Viscosity=0.002*rho*c*L",
      "Equation/Viscosity law=sutherland",
      "Equation/Reference temperature=0.91*K",
      "Equation/Sutherland temperature=0.368*K",
      "Equation/Body force=0.1*P/L, -0.2*P/L",
      "Mesh/Upper corner=L",
      "Mesh/Cells=5",
      "Mesh/Mapping=x + 0.03*L*sin(2*pi*y/L); y + 0.02*L*sin(pi*x/L)",
      "Fields/Initial=rho; 0.1*c*sin(3*y/L); 0.1*c*sin(2*x/L); P*(1.1 + 0.1*tanh(9*(2*x/L - 1)))",
      "Boundary default/Type=no-slip-wall",
      "Boundary y+/Type=no-slip-wall",
      "Boundary y+/Velocity=0.3*c; 0",
      "Boundary y+/Temperature=1.2*K",
      "Time/End=0.5*L/c"};
}

TEST(Viscous, SiUnitsGiveTheResultOfTheNondimensionalTwin) {
  const double density = 1e5 / (287. * 300);
  const double momentum = density * std::sqrt(287. * 300);
  const double scales[] = {density, momentum, momentum, 1e5};
  for (const Settings& scheme :
       {Settings{}, Settings{"Scheme/Quadrature=gauss", "Scheme/Interface flux=roe"},
        Settings{"Scheme/Shock capturing=true"}}) {
    Solver plain(cavity_in_units("L=1, P=1, K=1, R=1") + scheme);
    Solver si(cavity_in_units("L=5e-3, P=1e5, K=300, R=287") + scheme);
    plain.run();
    si.run();
    const StateVector scaled = si.system->make_state([&](int cell) {
      std::vector<double> values = si.system->read_cell(si.u, cell);
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] /= scales[i % 4];
      return values;
    });
    EXPECT_LT(si.largest_difference(scaled, plain, plain.u), 1e-11) << join(scheme, " | ");
  }
}

TEST(Viscous, DefaultStepIsStableWhenViscosityDominates) {
  for (const Settings& scheme : warped_schemes())
    for (const Settings& boundaries :
         {Settings{}, enclosed("no-slip-wall") + Settings{"Boundary default/Temperature=.9/1.1"}}) {
      Solver solver(scheme + viscous + boundaries +
                    Settings{"Equation/Viscosity=100", "Time/End=1e3", "Time/Max steps=50"});
      solver.perturb(1e-3);
      const double before = solver.history().at("dissipation");
      EXPECT_LT(solver.run().history().at("dissipation"), before)
          << join(scheme + boundaries, " | ");
    }
}

TEST(Viscous, DefaultStepIsStableBesideAHotOrColdBoundary) {
  for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[1]})
    for (const std::string degree : {"1", "2", "3", "5"})
      for (const std::string temperature : {"0.1", "0.7", "2.5", "10"})
        for (const Settings& boundary :
             {Settings{"Boundary x-/Type=no-slip-wall", "Boundary x-/Temperature=" + temperature},
              Settings{"Boundary x-/Type=state",
                       "Boundary x-/State=1/" + temperature + "; 0; 1"}}) {
          const Settings flow =
              viscous + enclosed("no-slip-wall") + quadrature + boundary +
              Settings{"Equation/Viscosity=0.1", "Mesh/Upper corner=1",     "Mesh/Cells=16",
                       "Fields/Initial=1; 0; 1", "Scheme/Degree=" + degree, "Time/Max steps=1000"};
          EXPECT_NO_THROW(Solver(flow).run()) << join(flow, " | ");
          EXPECT_NO_THROW(Solver(flow + Settings{"Scheme/Shock capturing=true"}).run())
              << join(flow, " | ");
        }
}

TEST(Viscous, DefaultStepIsStableAcrossAJumpInTemperature) {
  for (const Settings& quadrature : all_quadratures())
    for (const std::string degree : {"1", "2", "3", "4"})
      for (const std::string place : {"0.5", "0.53"}) {
        const Settings flow =
            viscous + enclosed("no-slip-wall") + quadrature +
            Settings{"Mesh/Upper corner=1", "Mesh/Cells=16", "Scheme/Degree=" + degree,
                     "Fields/Initial=if(x < " + place + ", 1, 4); 0; 1", "Time/Max steps=1000"};
        EXPECT_NO_THROW(Solver(flow).run()) << join(flow, " | ");
      }
}

TEST(ViscousParallel, AgreesWithOneRank) {
  for (const int dimension : {1, 2, 3})
    for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[2]}) {
      const Settings flow =
          viscous + sutherland + periodic_box(dimension, dimension == 3 ? "3" : "7") +
          warp(dimension) + quadrature +
          Settings{"Fields/Initial=" + gas_formulas(dimension, "1", {".3", "-.2", ".1"}, "1"),
                   dimension == 1 ? "Mesh/Periodic=none" : "Mesh/Periodic=y",
                   "Boundary default/Type=no-slip-wall",
                   "Boundary x+/Type=farfield",
                   "Scheme/Correction=plus",
                   "Time/Max steps=5"};
      Solver all(flow);
      Solver one(flow, MPI_COMM_SELF);
      for (Solver* solver : {&all, &one}) {
        solver->perturb(0.05);
        solver->run();
      }
      EXPECT_LT(all.largest_difference(all.u, one, one.u), 1e-13) << join(flow, " | ");
      EXPECT_NEAR(all.history().at("dissipation") / one.history().at("dissipation"), 1, 1e-12);
    }
}

} // namespace
} // namespace nsfr
