// Single precision against double.
#include <gmock/gmock.h>

#include "support/solver.h"

namespace nsfr {
namespace {

using testing::HasSubstr;

const Settings single = {"Scheme/Precision=single"};

Settings wavy_gas(int dimension, const std::string& cells) {
  return periodic_box(dimension, cells) +
         Settings{"Equation/Name=euler",
                  "Fields/Initial=" + gas_formulas(dimension, "1 + 0.2*sin(pi*(x + y - z))",
                                                   {"0.3*cos(pi*(y + z))", "0.2*sin(pi*x)", "-0.1"},
                                                   "1 + 0.1*cos(pi*x)")};
}

TEST(SinglePrecision, ItsLogarithmIsAccurate) {
  for (int i = -3000; i <= 3000; ++i)
    for (const double wanted : {std::pow(1.023, i), 1 + 1e-4 * i, 1 + 1e-7 * i}) {
      const auto x = static_cast<float>(wanted);
      const double exact = std::log(static_cast<double>(x));
      ASSERT_NEAR(lane(log(SingleSimd(x)), 0), exact, 2.5e-7 * std::abs(exact)) << x;
    }
}

TEST(SinglePrecisionParallel, TheRateDiffersOnlyByRoundingHoweverTheBatchesPair) {
  // Only the cells beyond x = 1 are curved, so a wide batch may join an affine and a curved one.
  for (int cells = 1; cells <= 20; ++cells) {
    const Settings settings = wavy_gas(1, std::to_string(cells)) + all_quadratures()[cells % 4] +
                              Settings{"Mesh/Mapping=x + 0.1*(x > 1)*sin(pi*x)^4"};
    Solver exact(settings), rounded(settings + single);
    const StateVector rate = exact.rate();
    const double difference = exact.largest_difference(rate, rounded, rounded.rate());
    // A flux of size 3 has some ten roundings, and is differenced over a twentieth of a cell.
    EXPECT_LT(difference, 600 * std::numeric_limits<float>::epsilon() * cells) << cells;
    EXPECT_GT(difference, 0);
  }
}

TEST(SinglePrecision, MassDriftsLittleAndIsMeasuredInDouble) {
  Solver solver(wavy_gas(2, "4") + warp(2) + single +
                Settings{"Time/End=1e9", "Time/Max steps=2000"});
  const double mass = solver.history().at("integral_density");
  EXPECT_EQ(mass, Solver(wavy_gas(2, "4") + warp(2)).history().at("integral_density"));
  EXPECT_NEAR(solver.run().history().at("integral_density") / mass, 1, 1e-6);
}

TEST(SinglePrecision, WhatItCannotDoIsRefused) {
  const auto refusal = [](const Settings& settings) {
    return error_message([&] { Solver(wavy_gas(2, "2") + single + settings); });
  };
  EXPECT_THAT(refusal({"Time/Integrator=sdirk2"}),
              HasSubstr("Precision: Newton's method needs double"));
  EXPECT_THAT(refusal({"Time/Relaxation=true"}), HasSubstr("Precision: relaxation needs double"));
  EXPECT_THAT(refusal({"Equation/Name=burgers", "Fields/Initial=x"}),
              HasSubstr("burgers runs only in double"));
  EXPECT_THAT(refusal({"Mesh/Upper corner=1e-10"}),
              HasSubstr("outside the range of single precision"));
}

} // namespace
} // namespace nsfr
