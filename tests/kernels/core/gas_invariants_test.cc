// What the scheme guarantees for a gas on curved cells.
#include <gtest/gtest.h>

#include "support/gas_cases.h"

namespace nsfr {
namespace {

TEST(GasInvariants, FreeStreamIsKept) {
  for (const Settings& scheme : warped_gases({"dg", "hu", "plus"}, 11))
    for (const std::string form : {"split", "conservative"}) {
      Solver solver(scheme + Settings{"Scheme/Form=" + form});
      EXPECT_LT(solver.largest(solver.rate()), 1e-11) << join(scheme, " | ") << form;
    }
}

TEST(GasInvariants, EveryFluxConserves) {
  const std::vector<std::string> volume = {"ranocha", "chandrashekar", "kennedy-gruber",
                                           "pirozzoli", "central"};
  const std::vector<std::string> interface = {"lax-friedrichs", "conserving", "central", "roe",
                                              "hllc"};
  int count = 0;
  for (const Settings& scheme : warped_gases({"dg", "hu", "plus"}, 11)) {
    Solver solver(scheme + Settings{"Scheme/Volume flux=" + volume[count % 5],
                                    "Scheme/Interface flux=" + interface[count / 5 % 5]});
    solver.perturb(0.05, ++count);
    const StateVector rate = solver.rate();
    EXPECT_LT(solver.largest_integral(rate), 1e-13 * solver.largest(rate)) << join(scheme, " | ");
  }
}

TEST(GasInvariants, EntropyIsConservedOrDissipated) {
  int count = 0;
  for (const Settings& scheme : warped_gases({"dg", "hu", "plus"}, 11))
    for (const Settings& boundaries : {Settings{}, enclosed("slip-wall")}) {
      const std::string volume = ++count % 3 == 0 ? "chandrashekar" : "ranocha";
      const auto balance = [&](const std::string& flux) {
        Solver solver(scheme + boundaries +
                      Settings{"Scheme/Volume flux=" + volume, "Scheme/Interface flux=" + flux});
        solver.perturb(0.05, count);
        return solver.history().at("entropy_balance");
      };
      SCOPED_TRACE(join(scheme + boundaries, " | "));
      EXPECT_NEAR(balance("conserving"), 0, 1e-12);
      EXPECT_LT(balance("lax-friedrichs"), -1e-4);
      EXPECT_LT(balance("roe"), -1e-4);
    }
}

TEST(GasInvariants, WithDgTheBalanceIsTheDerivativeOfTheEntropy) {
  for (const Settings& quadrature : all_quadratures()) {
    Solver solver(periodic_box(2, "3") + warp(2) + uniform_gas(2) + quadrature);
    solver.perturb(0.1);
    const auto history = solver.history();
    EXPECT_NEAR(history.at("entropy_rate"), history.at("entropy_balance"), 1e-12);

    const StateVector rate = solver.rate();
    const auto entropy_after = [&](double dt) {
      StateVector moved = solver.u;
      double* values = moved.edit();
      for (std::size_t i = 0; i < moved.size(); ++i)
        values[i] += dt * rate.data()[i];
      return solver.system->entropy(moved);
    };
    const auto slope = [&](double dt) {
      return (entropy_after(dt) - entropy_after(-dt)) / (2 * dt);
    };
    // Extrapolated, since the third derivative is large on so rough a state.
    EXPECT_NEAR((4 * slope(5e-7) - slope(1e-6)) / 3, history.at("entropy_rate"), 1e-7);
  }
}

TEST(GasInvariants, RelaxationKeepsTheEntropy) {
  for (const Settings& quadrature : all_quadratures()) {
    Solver solver(
        periodic_box(2, "3") + warp(2) + quadrature +
        Settings{"Equation/Name=euler", "Scheme/Interface flux=conserving",
                 "Fields/Initial=1 + 0.3*sin(pi*x); 0.3*cos(pi*y); 0.2; 1 + 0.2*sin(pi*y)",
                 "Time/Relaxation=true", "Time/End=0.5"});
    const double before = solver.history().at("entropy");
    EXPECT_NEAR(solver.run().history().at("entropy"), before, 1e-13);
  }
}

TEST(GasInvariants, DefaultStepIsStableOnALowMachDensityWave) {
  for (int degree = 1; degree <= 15; ++degree)
    for (const std::string correction : {"dg", "sd", "hu", "plus"})
      for (const Settings& quadrature : {all_quadratures()[0], all_quadratures()[1]})
        for (const std::string flux : {"lax-friedrichs", "conserving", "central", "roe", "hllc"}) {
          if (degree == 1 && correction == "plus")
            continue;
          const Settings scheme = periodic_box(1, "8") + quadrature +
                                  Settings{"Equation/Name=euler",
                                           "Fields/Initial=1 + 0.01*sin(pi*x); 0.05; 1",
                                           "Scheme/Degree=" + std::to_string(degree),
                                           "Scheme/Correction=" + correction,
                                           "Scheme/Interface flux=" + flux,
                                           "Time/End=1e3",
                                           "Time/Max steps=300"};
          // The central flux is not entropy-stable. At p = 1 with entropy projection it diverges
          // at the same time whatever the step.
          const bool needs_plain_dg = degree == 1 && flux == "central";
          Solver solver(
              scheme + Settings{needs_plain_dg ? "Scheme/Form=conservative" : "Scheme/Form=split"});
          solver.perturb(1e-7);
          // Growth by even 3% a step would lift the noise above this.
          EXPECT_GT(solver.run().history().at("min_pressure"), 1 - 5e-4) << join(scheme, " | ");
        }
}

} // namespace
} // namespace nsfr
