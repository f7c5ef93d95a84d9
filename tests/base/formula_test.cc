#include <gmock/gmock.h>

#include <cmath>

#include "base/formula_syntax.h"
#include "support/case_text.h"

namespace nsfr {
namespace {

using testing::HasSubstr;

double at(const std::string& text, double x = 3) {
  double value = 0;
  Formulas(text, {{"a", 2}, {"ρ", -4}}, {}).evaluate({x, 5, 7}, 11, &value);
  return value;
}

TEST(Formula, FollowsTheRulesOfAlgebra) {
  const std::vector<std::pair<std::string, double>> cases = {{"-x^2", -9},
                                                             {"-2**2", -4},
                                                             {"2^-1*4", 2},
                                                             {"2^3^2", 512},
                                                             {"ρ^2", 16},
                                                             {"x - -a", 5},
                                                             {"--x", 3},
                                                             {"+2", 2},
                                                             {"1d-3", 1e-3},
                                                             {"1E-3", 1e-3},
                                                             {".5D+1", 5},
                                                             {"2.", 2},
                                                             {"−x × y", -15},
                                                             {"x*y - z/t", 15 - 7. / 11},
                                                             {"1 - x - y", -7},
                                                             {"12/x/2", 2},
                                                             {"if(x < y && t >= 11, 1, 2)", 1},
                                                             {"if(x == 4, sqrt(-1), 2)", 2},
                                                             {"x > 4 ? 1 : 2", 2},
                                                             {"mod(-1, x)", 2},
                                                             {"min(x, y, a)", 2},
                                                             {"max(x, y)", 5},
                                                             {"sign(-x)", -1},
                                                             {"floor(-x/2)", -2},
                                                             {"pow(a, x)", 8},
                                                             {"log(x)", std::log(3)},
                                                             {"SIN(x)", std::sin(3)},
                                                             {"atan2(-y, -x)", std::atan2(-5, -3)},
                                                             {"erf(x)", std::erf(3)}};
  for (const auto& [text, expected] : cases)
    EXPECT_DOUBLE_EQ(at(text), expected) << text;
  EXPECT_EQ(at("pi"), M_PI);
}

TEST(Formula, NamesEachFaultAndItsColumn) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"ρ + q*x", "unknown symbol 'q' at column 5"},
      {"1; sn(x)", "Did you mean 'sin'?"},
      {"0,5*x", "decimal comma"},
      {"sin(0,5*x)", "decimal comma"},
      {"x, y", "stray comma"},
      {"x = 1", "assignment"},
      {"0 < x < 1", "chain"},
      {"2x", "operator is missing at column 2"},
      {"(x", "unclosed"},
      {"x)", "unmatched"},
      {"x +", "value is missing"},
      {"1;;2", "missing"},
      {"if(x, 1)", "too few"},
      {"1e999", "double precision"},
      {"1.2.3", "malformed"},
      {"x ? 1", "':'"},
      {std::string(1000, '('), "open parentheses"},
      {std::string(max_formula_length + 1, '1'), "limit"}};
  for (const auto& test : cases)
    EXPECT_THAT(error_message([&] { at(test.first); }), HasSubstr(test.second));
}

TEST(Formula, TakesTheLongOutputOfComputerAlgebra) {
  const int n = 6000;
  std::string sum = "0";
  for (int k = 1; k <= n; ++k)
    sum += " - " + std::to_string(k) + "*(x + 1)";
  EXPECT_EQ(at("if(x > 0, 2*(" + sum + "), 0)"), -4. * n * (n + 1));
}

TEST(Formula, KnowsWhetherItDependsOnTime) {
  EXPECT_TRUE(Formulas("1; t;", {}, {}).depends_on_time());
  EXPECT_FALSE(Formulas("tan(x); sqrt(2)", {}, {}).depends_on_time());
}

} // namespace
} // namespace nsfr
