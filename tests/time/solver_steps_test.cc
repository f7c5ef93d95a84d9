// The time stepper on the real discretisation, set up as a user would.
#include <gmock/gmock.h>

#include "support/solver.h"

namespace nsfr {
namespace {

using testing::StartsWith;

const Settings integrators{"lsrk45", "rk4", "ssprk33", "ssprk104", "lsrk412"};

const Settings burgers{"Mesh/Periodic=x", "Fields/Initial=sin(pi*x) + 0.01"};
const Settings advection = burgers + Settings{"Equation/Name=advection", "Equation/Velocity=1"};
const Settings gas{"Equation/Name=euler", "Mesh/Periodic=x",
                   "Fields/Initial=1 + 0.3*sin(pi*x); 0.2*cos(pi*x); 1 + 0.3*sin(pi*x)"};

double distance(const Solver& solver, const Solver& other) {
  return solver.largest_difference(solver.u, other, other.u);
}

/// The factor by which the energy grows, from a state that has some in every mode.
double growth_of_noise(const Settings& settings) {
  Solver solver(settings + Settings{"Time/End=1e9", "Time/Max steps=200"});
  solver.perturb(1);
  const double initial = solver.system->entropy(solver.u);
  return solver.try_run().empty() ? solver.system->entropy(solver.u) / initial : INFINITY;
}

/// Runs the case, and gives the largest change of the entropy at any step.
double entropy_drift(Solver& solver) {
  const double initial = solver.system->entropy(solver.u);
  double drift = 0;
  while (!solver.stepper().finished()) {
    if (!solver.try_step().empty())
      return INFINITY;
    drift = std::max(drift, std::abs(solver.system->entropy(solver.u) - initial));
  }
  return drift;
}

TEST(SolverSteps, AdvectionIsStableJustBelowCflOneAndUnstableAbove) {
  int count = 0;
  for (const std::string degree : {"2", "3", "4", "7", "12"})
    for (const std::string correction : {"dg", "sd", "hu", "plus"})
      for (const std::string quadrature : {"gauss", "lobatto"})
        for (const std::string& integrator : integrators) {
          const std::string flux = ++count % 6 == 0 ? "central" : "lax-friedrichs";
          const Settings scheme{"Mesh/Cells=16",
                                "Scheme/Degree=" + degree,
                                "Scheme/Correction=" + correction,
                                "Scheme/Quadrature=" + quadrature,
                                "Time/Integrator=" + integrator,
                                "Scheme/Interface flux=" + flux};
          SCOPED_TRACE(testing::PrintToString(scheme));
          EXPECT_LE(growth_of_noise(advection + scheme + Settings{"Time/CFL=0.98"}), 1 + 1e-9);
          EXPECT_GT(growth_of_noise(advection + scheme + Settings{"Time/CFL=1.1"}), 1e6);
        }
}

TEST(SolverSteps, IsStableIn2dAnd3dOnSquareAndStretchedCells) {
  const Settings square{"Equation/Dimension=2", "Equation/Velocity=1, 1", "Mesh/Periodic=x, y",
                        "Mesh/Cells=4", "Scheme/Degree=4"};
  const Settings cube{"Equation/Dimension=3", "Equation/Velocity=1, -1, 1", "Mesh/Periodic=x, y, z",
                      "Mesh/Cells=2"};
  for (const Settings& mesh :
       {square, cube, square + Settings{"Mesh/Upper corner=2, 0.02"},
        cube + Settings{"Mesh/Upper corner=2, 0.1, 30"},
        square + Settings{"Mesh/Mapping=x + 0.25*sin(pi*x); y + 0.1*sin(pi*x)*sin(pi*y)"}})
    for (const std::string correction : {"dg", "plus"})
      for (const std::string quadrature : {"gauss", "lobatto"})
        for (const std::string cfl : {"", "0.98"}) {
          const Settings scheme{
              "Scheme/Correction=" + correction, "Scheme/Quadrature=" + quadrature,
              cfl.empty() ? "Time/Integrator=" : "Time/Integrator=rk4", "Time/CFL=" + cfl};
          EXPECT_LT(growth_of_noise(advection + mesh + scheme), 1)
              << testing::PrintToString(mesh + scheme);
        }
}

TEST(SolverSteps, AGasAtRestIsStableJustBelowCflOne) {
  for (const Settings& scheme : std::vector<Settings>{
           {"Scheme/Degree=7"},
           {"Scheme/Quadrature=gauss", "Scheme/Correction=plus", "Time/Integrator=rk4"},
           {"Equation/Name=navier-stokes", "Equation/Viscosity=0.02"},
           {"Equation/Name=navier-stokes", "Equation/Viscosity=5", "Scheme/Correction=plus"}}) {
    const Settings rest =
        gas + scheme +
        Settings{"Fields/Initial=1; 0; 1", "Time/CFL=0.98", "Time/End=1e9", "Time/Max steps=500"};
    Solver solver(rest);
    solver.perturb(1e-6);
    EXPECT_LT(distance(solver.run(), Solver(rest)), 1e-5) << testing::PrintToString(scheme);
  }
}

TEST(SolverSteps, PlusTakesFarFewerStepsThanDg) {
  for (const std::string degree : {"3", "4"}) {
    std::vector<double> steps;
    for (const std::string correction : {"dg", "plus"}) {
      Solver solver(advection + Settings{"Scheme/Quadrature=gauss", "Time/Integrator=rk4",
                                         "Time/End=4", "Scheme/Degree=" + degree,
                                         "Scheme/Correction=" + correction});
      steps.push_back(static_cast<double>(solver.run().stepper().state().steps));
    }
    EXPECT_GT(steps[0] / steps[1], 2.3);
  }
}

TEST(SolverSteps, ASourceSetsAStateAtRestInMotion) {
  for (const Settings& law : {burgers, advection + Settings{"Equation/Velocity=0"}})
    for (const std::string integrator : {"lsrk45", "adaptive"}) {
      const Settings settings = law + Settings{"Time/Integrator=" + integrator};
      Solver solver(settings + Settings{"Fields/Initial=0", "Fields/Source=sin(5*t)"});
      const Solver exact(settings + Settings{"Fields/Initial=(1 - cos(5))/5"});
      EXPECT_LT(distance(solver.run(), exact), 1e-7);
      EXPECT_LT(solver.stepper().state().steps, 200U);
    }
}

// The Lax-Friedrichs flux would hide the order: it has a kink wherever u changes sign.
TEST(SolverSteps, EachIntegratorShowsItsOrderWithATimeDependentSource) {
  for (const std::string& integrator : integrators)
    for (const std::string relaxation : {"false", "true"}) {
      const auto solve = [&](const std::string& step) {
        Solver solver(burgers + Settings{"Fields/Initial=cos(pi*x)",
                                         "Fields/Source=pi*sin(pi*(x - t))*(1 - cos(pi*(x - t)))",
                                         "Scheme/Interface flux=conserving", "Time/End=0.5",
                                         "Time/Integrator=" + integrator,
                                         "Time/Relaxation=" + relaxation, "Time/Step=" + step});
        solver.run();
        return solver;
      };
      const Solver middle = solve("1/400");
      EXPECT_NEAR(std::log2(distance(solve("1/200"), middle) / distance(solve("1/800"), middle)),
                  integrator == "ssprk33" ? 3 : 4, 0.25)
          << integrator << " " << relaxation;
    }
}

TEST(SolverSteps, RelaxationKeepsTheEnergyOfThePapersRun) {
  double largest[2] = {0, 0};
  for (const std::string correction : {"dg", "sd", "hu", "plus", "1e4"})
    for (const std::string quadrature : {"gauss", "lobatto"})
      for (const std::string degree : {"4", "5"})
        for (const std::string& integrator : integrators + Settings{"adaptive"}) {
          const Settings scheme{"Scheme/Correction=" + correction,
                                "Scheme/Quadrature=" + quadrature, "Scheme/Degree=" + degree,
                                "Time/Integrator=" + integrator};
          Solver solver(burgers + scheme +
                        Settings{"Scheme/Interface flux=conserving", "Time/End=3", "Time/CFL=0.5",
                                 "Time/Relaxation=true"});
          const double energy = solver.system->entropy(solver.u);
          const double drift = entropy_drift(solver) / energy;
          EXPECT_LT(drift, correction == "1e4" ? 1e-10 : 1e-13) << testing::PrintToString(scheme);
          largest[correction == "1e4"] = std::max(largest[correction == "1e4"], drift);
          EXPECT_EQ(solver.time, 3);
        }
  std::cout << "largest drift " << largest[0] << ", and with c = 1e4 " << largest[1] << "\n";
}

TEST(SolverSteps, RelaxationKeepsTheEntropyOfAGasAndAUniformFlow) {
  for (const std::string quadrature : {"gauss", "lobatto"}) {
    const Settings settings =
        gas + Settings{"Scheme/Interface flux=conserving", "Scheme/Quadrature=" + quadrature};
    Solver plain(settings);
    EXPECT_GT(entropy_drift(plain), 1e-9);
    Solver relaxed(settings + Settings{"Time/Relaxation=true"});
    EXPECT_LT(entropy_drift(relaxed), 1e-13);

    const Settings uniform =
        settings + Settings{"Time/Relaxation=true", "Fields/Initial=1; 0.3; 1"};
    EXPECT_LT(distance(Solver(uniform).run(), Solver(uniform)), 1e-13);
  }
}

TEST(SolverSteps, ANewStepperGoesOnToTheBit) {
  for (const Settings& law : {burgers, gas, gas + Settings{"Scheme/Shock capturing=true"}})
    for (const std::string& integrator : integrators + Settings{"adaptive"}) {
      const Settings settings = law + Settings{"Time/Integrator=" + integrator};
      Solver first(settings + Settings{"Time/Max steps=3"});
      first.run();
      Solver second(settings);
      second.u = second.system->make_state(
          [&](int cell) { return first.system->read_cell(first.u, cell); });
      second.stepper().state() = first.stepper().state();
      EXPECT_EQ(distance(second.run(), Solver(settings).run()), 0)
          << testing::PrintToString(settings);
    }
}

TEST(SolverStepsParallel, AStrongShockDoesNotStallTheErrorControl) {
  for (const std::string quadrature : {"gauss", "lobatto"}) {
    const Settings blast{"Equation/Name=euler",
                         "Mesh/Cells=30",
                         "Boundary default/Type=slip-wall",
                         "Fields/Initial=1; 0; if(x < 1, 1000, 0.01)",
                         "Scheme/Shock capturing=true",
                         "Scheme/Quadrature=" + quadrature,
                         "Time/End=0.02",
                         "Time/Max steps=2000"};
    Solver plain(blast);
    Solver adaptive(blast + Settings{"Time/Integrator=adaptive"});
    EXPECT_EQ(adaptive.run().time, 0.02);
    EXPECT_LT(adaptive.stepper().state().rhs_evaluations,
              3 * plain.run().stepper().state().rhs_evaluations)
        << quadrature;
  }
}

// On this mesh no cell blends.
TEST(SolverSteps, ShockCapturingLeavesSmoothFlowUnderErrorControl) {
  const auto error = [](const std::string& tolerance) {
    const Settings settings = gas + Settings{"Scheme/Shock capturing=true", "Mesh/Cells=12",
                                             "Time/End=0.2", "Time/Integrator=adaptive"};
    return distance(Solver(settings + Settings{"Time/Tolerance=" + tolerance}).run(),
                    Solver(settings + Settings{"Time/Integrator=rk4", "Time/Step=1e-4"}).run());
  };
  EXPECT_GT(error("1e-3"), 1e-8);
  EXPECT_LT(error("1e-11"), 1e-9);
}

TEST(SolverSteps, AFailureNamesTheVariablesOfItsOwnLaw) {
  const Settings drained{"Time/Step=0.01", "Fields/Source=-1000; 0"};
  const Settings water{"Equation/Name=shallow-water", "Mesh/Periodic=x", "Fields/Initial=1; 0"};
  EXPECT_THAT(Solver(water + drained).try_run(), StartsWith("the height is not positive"));
  EXPECT_THAT(Solver(gas + drained + Settings{"Fields/Source=-1000; 0; 0"}).try_run(),
              StartsWith("the density or pressure is not positive"));
}

} // namespace
} // namespace nsfr
