// Formulas of the state, and their derivatives against finite differences.
#include <gtest/gtest.h>

#include "base/formula_operations.h"
#include "nsfr/base/formula_field.h"
#include "nsfr/base/simd.h"

namespace nsfr {
namespace {

constexpr int width = width_of<Simd>;

/// At x = 2 and t = 3.
std::vector<double> values_of(const Formulas& formulas, double a, double b) {
  FormulaField field(formulas, std::vector<Point>(width, {2, 0, 0}), width);
  std::vector<double> state(width, a), lanes(formulas.size() * width), values(formulas.size());
  state.resize(2 * width, b);
  field.evaluate(3, 0, width, lanes.data(), state.data());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = lanes[i * width];
  return values;
}

Formulas of_a_and_b(const std::string& text, const Constants& constants = {}) {
  return {text, constants, {}, {"a", "b"}};
}

TEST(FormulaDerivatives, AgreeWithDifferencesForEveryOperation) {
  std::vector<std::string> texts{"-a*b + a/b - b^a + (a < b)*x*t", "if(a > b, a, a*b^3)",
                                 "acosh(1 + a*b)"};
  for (const Operation& function : formula_functions())
    if (function.name != "acosh" && function.n_operands < 3)
      texts.push_back(function.name + (function.n_operands == 1 ? "(a*b)" : "(x*b, a*a)"));
  for (const std::string& text : texts) {
    const Formulas formula = of_a_and_b(text);
    const double a = 0.6, b = 0.7, step = 1e-6;
    const auto slope = [&](double da, double db) {
      return (values_of(formula, a + da, b + db)[0] - values_of(formula, a - da, b - db)[0]) /
             (2 * step);
    };
    const std::vector<double> derivatives = values_of(formula.derivatives(), a, b);
    EXPECT_NEAR(derivatives.at(0), slope(step, 0), 1e-7) << text;
    EXPECT_NEAR(derivatives.at(1), slope(0, step), 1e-7) << text;
  }
}

TEST(FormulaDerivatives, AreFiniteForFrictionAtRestAndBesideABranchThatIsNotTaken) {
  const Formulas formulas =
      of_a_and_b("a*sqrt(a^2 + b^2) + 2*b; a*hypot(a, b); if(a > 1, log(a), b)");
  EXPECT_EQ(values_of(formulas.derivatives(), 0, 0), std::vector<double>({0, 2, 0, 0, 0, 1}));
}

TEST(FormulaDerivatives, AConstantWinsOverAVariableOfTheState) {
  const Formulas formula = of_a_and_b("a", {{"a", 5}});
  EXPECT_FALSE(formula.depends_on_state());
  EXPECT_EQ(values_of(formula, 1, 2)[0], 5);
}

} // namespace
} // namespace nsfr
