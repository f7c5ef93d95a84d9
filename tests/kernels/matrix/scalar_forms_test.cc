// The tuned kernel against the paper's matrix forms, and the paper's theorems on random states.
#include <gtest/gtest.h>

#include "support/solver.h"

namespace nsfr {
namespace {

std::string number(const std::string& key, double value) {
  return key + "=" + shortest_text(value);
}

/// M + K is singular at c = -1/k on every quadrature, since K scales with M.
double lowest_correction(const Settings& scheme) {
  const LineScheme line =
      Solver(scheme + Settings{"Scheme/Correction=1"}).system->problem().scheme.line;
  return -1 / LineOperators(line, Basis::legendre).stiffening;
}

/// Seeded draws of law, dimension, degree and quadrature, on a box with unequal sides.
std::vector<Settings> random_schemes(int count, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<Settings> schemes;
  for (int i = 0; i < count; ++i) {
    const int dimension = 1 + i % 3;
    const int degree = dimension == 1 ? 1 + i / 3 % 15 : 1 + random() % (dimension == 2 ? 15 : 9);
    const char* cells[] = {"11", "3, 2", "2, 1, 2"};
    Settings scheme = periodic_box(dimension, cells[dimension - 1]) +
                      all_quadratures()[random() % 4] +
                      Settings{number("Scheme/Degree", degree), "Fields/Initial=0.3"};
    if (random() % 4 == 0)
      scheme = scheme + Settings{"Equation/Name=advection",
                                 "Equation/Velocity=" +
                                     std::string("+0.7, -1.1, +0.4").substr(0, 6 * dimension - 2)};
    schemes.push_back(scheme);
  }
  return schemes;
}

bool is_burgers(const Settings& scheme) {
  return std::count(scheme.begin(), scheme.end(), "Equation/Name=advection") == 0;
}

TEST(ScalarForms, TunedEqualsStrongEqualsWeakInEveryBasisAndConserves) {
  std::mt19937 random(7);
  for (Settings scheme : random_schemes(90, 1)) {
    const char* corrections[] = {"dg", "sd", "hu", "1e4"};
    const char* fluxes[] = {"lax-friedrichs", "conserving", "central"};
    scheme.push_back(std::string("Scheme/Correction=") + corrections[random() % 4]);
    scheme.push_back(std::string("Scheme/Interface flux=") + fluxes[random() % 3]);
    if (is_burgers(scheme))
      scheme.push_back(number("Scheme/Split weight", random() % 7 / 6.));
    SCOPED_TRACE(join(scheme, " | "));

    Solver tuned(scheme);
    EXPECT_EQ(tuned.system->summary().kernel, "tuned");
    tuned.perturb(1);
    const StateVector rate = tuned.rate();
    const double size = tuned.largest(rate);
    EXPECT_LT(tuned.largest_integral(rate), 1e-13 * size);
    for (const std::string kernel : {"matrix-strong", "matrix-weak"})
      for (const std::string basis : {"lobatto", "gauss", "legendre"}) {
        Solver matrix(scheme + Settings{"Scheme/Kernel=" + kernel, "Scheme/Basis=" + basis});
        EXPECT_EQ(matrix.system->summary().kernel, kernel);
        matrix.perturb(1);
        EXPECT_LT(matrix.largest_difference(matrix.rate(), tuned, rate), 1e-12 * size)
            << kernel << " " << basis;
      }
  }
}

TEST(ScalarForms, SplitFormIsEnergyStableForEveryCorrection) {
  int draw = 0;
  for (Settings scheme : random_schemes(45, 2)) {
    const Settings plain = scheme;
    const bool curved = ++draw % 2 == 0;
    scheme = scheme + (curved ? warp(1 + (draw - 1) % 3)
                              : Settings{draw % 4 == 1 ? "Scheme/Kernel=tuned"
                                                       : "Scheme/Kernel=matrix-weak"});
    for (const double c : {0.99 * lowest_correction(plain), 0., 1e-3, 1e4}) {
      const Settings corrected = scheme + Settings{number("Scheme/Correction", c)};
      SCOPED_TRACE(join(corrected, " | "));
      Solver dissipating(corrected);
      dissipating.perturb(1, draw);
      const double loss = -dissipating.history().at("energy_rate");
      EXPECT_GT(loss, 0);

      Solver conserving(corrected + Settings{"Scheme/Interface flux=conserving"});
      conserving.perturb(1, draw);
      EXPECT_NEAR(conserving.history().at("energy_rate"), 0, 1e-12 * loss);
    }
  }
}

TEST(ScalarForms, EnergyRateIsTheDerivativeOfTheEnergy) {
  for (const Settings& geometry : {Settings{}, warp(2)})
    for (const Settings& quadrature : all_quadratures())
      for (const std::string method : {"pointwise", "filtered"}) {
        Solver solver(periodic_box(2, "3") + geometry + quadrature +
                      Settings{"Scheme/Correction=plus", "Fields/Initial=0.3",
                               "Fields/Source=cos(5*x*y)", "Fields/Source method=" + method});
        solver.perturb(1);
        const double from_residual = solver.history().at("energy_rate");
        EXPECT_NEAR(solver.system->entropy_slope(solver.u, solver.rate()), from_residual,
                    1e-11 * std::abs(from_residual));
      }
}

TEST(ScalarForms, DefaultStepCarriesBurgersThroughShocksWithoutCapturing) {
  for (const std::string initial :
       {"if(x > 0.5 && x < 1, 1, 0)", "if(x < 1.03, 1, -1)", "sin(pi*x) + 0.01", "1 + sin(pi*x)"})
    for (const int degree : {1, 2, 3, 5, 7})
      for (const Settings& quadrature : all_quadratures())
        for (const std::string correction : {"dg", "hu"}) {
          const Settings scheme =
              periodic_box(1, "20") + quadrature +
              Settings{number("Scheme/Degree", degree), "Time/End=2",
                       "Scheme/Correction=" + correction, "Fields/Initial=" + initial};
          SCOPED_TRACE(join(scheme, " | "));
          Solver solver(scheme);
          const double energy = solver.history().at("energy");
          EXPECT_NO_THROW(EXPECT_LT(solver.run().history().at("energy"), energy));
        }
}

TEST(ScalarForms, OtherFormsConserveButMakeEnergy) {
  for (const Settings& form :
       {Settings{"Scheme/Form=conservative"}, Settings{"Scheme/Split weight=0.5"},
        Settings{"Scheme/Form=classical-split", "Scheme/Correction=plus"}}) {
    Solver solver(periodic_box(1, "5") + form +
                  Settings{"Scheme/Quadrature=gauss", "Scheme/Interface flux=conserving",
                           "Fields/Initial=0"});
    solver.perturb(1);
    EXPECT_GT(std::abs(solver.history().at("energy_rate")), 1e-3);
    EXPECT_LT(solver.largest_integral(solver.rate()), 1e-13);
  }
}

TEST(ScalarForms, ClassicalSplitIsTheSameInStrongAndWeakForm) {
  for (const Settings& scheme : random_schemes(12, 3)) {
    const Settings classical =
        scheme + Settings{"Scheme/Form=classical-split", "Scheme/Correction=hu"};
    Solver strong(classical);
    Solver weak(classical + Settings{"Scheme/Kernel=matrix-weak"});
    strong.perturb(1);
    weak.perturb(1);
    const StateVector rate = strong.rate();
    EXPECT_LT(weak.largest_difference(weak.rate(), strong, rate), 1e-12 * strong.largest(rate));
  }
}

TEST(ScalarForms, WeakSplitFormKeepsAConstant) {
  Solver solver(periodic_box(1, "4") + Settings{"Scheme/Kernel=matrix-weak",
                                                "Scheme/Quadrature=gauss", "Fields/Initial=2"});
  EXPECT_LT(solver.largest(solver.rate()), 1e-12);
}

TEST(ScalarForms, OverintegratedConservativeDgEqualsTheSplitForm) {
  for (const std::string degree : {"4", "5"}) {
    const Settings scheme = periodic_box(1, "8") + all_quadratures()[2] +
                            Settings{"Scheme/Degree=" + degree, "Fields/Initial=0"};
    Solver split(scheme);
    Solver conservative(scheme + Settings{"Scheme/Form=conservative"});
    split.perturb(1);
    conservative.perturb(1);
    EXPECT_LT(split.largest_difference(split.rate(), conservative, conservative.rate()), 1e-11);
  }
}

TEST(ScalarForms, LumpedHuynhEqualsLobattoDg) {
  for (const std::string form : {"split", "conservative", "classical-split"}) {
    const Settings scheme =
        periodic_box(2, "2") + Settings{"Scheme/Form=" + form, "Fields/Initial=0"};
    Solver dg(scheme);
    Solver lumped(scheme + Settings{"Scheme/Correction=hu-lumped"});
    dg.perturb(1);
    lumped.perturb(1);
    EXPECT_LT(dg.largest_difference(dg.rate(), lumped, lumped.rate()), 1e-12);
  }
}

} // namespace
} // namespace nsfr
