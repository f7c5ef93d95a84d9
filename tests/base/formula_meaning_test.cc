// A formula is evaluated as written.
#include <gmock/gmock.h>
#include <muParser.h>

#include "base/formula_syntax.h"
#include "nsfr/base/text.h"
#include "support/case_text.h"
#include "support/random_formulas.h"

namespace nsfr {
namespace {

double at(const std::string& text, double x = 0) {
  double value = 0;
  Formulas(text, {}, {}).evaluate({x, 0, 0}, 0, &value);
  return value;
}

/// Rounded to a double, whatever the compiler would like to fuse it with.
double rounded(double value) {
  const volatile double stored = value;
  return stored;
}

/// Those that muparser lacks, or computes less accurately than the C library. Its abs(-0) is -0.
void define_functions(mu::Parser& parser) {
  const std::map<std::string, double (*)(double)> unary = {
      {"asinh", std::asinh}, {"acosh", std::acosh},
      {"atanh", std::atanh}, {"log", std::log},
      {"log2", std::log2},   {"cbrt", std::cbrt},
      {"floor", std::floor}, {"ceil", std::ceil},
      {"round", std::round}, {"erf", std::erf},
      {"erfc", std::erfc},   {"sech", [](double a) { return 1 / std::cosh(a); }},
      {"abs", std::fabs}};
  const std::map<std::string, double (*)(double, double)> binary = {
      {"pow", std::pow}, {"hypot", std::hypot}, {"mod", [](double a, double b) {
                                                   const double rest =
                                                       a - rounded(b * std::floor(a / b));
                                                   return (b > 0 ? rest < 0 : rest > 0) ? 0 : rest;
                                                 }}};
  for (const auto& [name, function] : unary)
    parser.DefineFun(name, function);
  for (const auto& [name, function] : binary)
    parser.DefineFun(name, function);
  parser.DefineFun(
      "if", +[](double test, double a, double b) { return test != 0 ? a : b; });
}

TEST(FormulaMeaning, IsThatOfMuparserWithoutItsOptimizer) {
  Point place{};
  double time = 0;
  mu::Parser reference;
  reference.EnableOptimizer(false);
  define_functions(reference);
  for (int d = 0; d < 3; ++d)
    reference.DefineVar(std::string(1, "xyz"[d]), &place[d]);
  reference.DefineVar("t", &time);

  RandomFormulas random = all_kinds_of_formulas(1);
  int n_telling = 0;
  for (int trial = 0; trial < 10'000; ++trial) {
    const std::string text = random.next(trial % 4);
    const Formulas formulas(text, {}, {});
    reference.SetExpr(text);
    for (int point = 0; point < 8; ++point) {
      place = {random.number(), random.number(), random.number()};
      time = random.number();
      double value = 0;
      formulas.evaluate(place, time, &value);
      ASSERT_PRED2(is_same_number, value, reference.Eval()) << text;
      n_telling += std::isfinite(value) && value != std::round(value) ? 1 : 0;
    }
  }
  EXPECT_GT(n_telling, 15'000);
}

TEST(FormulaMeaning, NothingIsReorderedOrFused) {
  EXPECT_EQ(at("1 + sqrt((x-0.7)/1.3)", 0.7), 1);
  EXPECT_EQ(at("x + 1e16 - 1e16", 0.5), 0);
  EXPECT_EQ(at("x*1e200*1e200", 0), 0);
  EXPECT_TRUE(std::isnan(at("0*(1/x)", 0)));
  for (int k = 1; k < 100; ++k) {
    const std::string a = std::to_string(k) + "e-2";
    for (const char* zero : {"(x - A)/1.3", "3*(x - A)", "x*x - A*A", "A^2 - x*x", "x^3 - A^3",
                             "0.3*x - 0.3*A", "1 - x/A", "mod(7*x, A) < 0", "mod(-7*x, -A) > 0"})
      EXPECT_EQ(at(replace_all(zero, "A", a), std::stod(a)), 0) << zero << " with A = " << a;
  }
}

TEST(FormulaMeaning, AnyValueButZeroIsTrue) {
  for (const char* text : {"0.5 && 1", "0 || -0.5", "1e-300 && 1e-300", "0.5 & x", "x | 0",
                           "0.5 ? 1 : 0", "if(1e-300, 1, 0)", "1e10 && 4294967296"})
    EXPECT_EQ(at(text, 0.25), 1) << text;
  EXPECT_EQ(evaluate_constant("0.5 && 1"), 1);
  EXPECT_EQ(at("0.5 && 0"), 0);
}

TEST(FormulaMeaning, AChoiceNeedsBothItsSigns) {
  for (const char* text :
       {"x ? 1", "(x ? 1) : 2", "min(x ? 1, 2 : 3)", "x ? 1; 2", "x ? y ? 1 : 2"})
    EXPECT_THAT(error_message([&] { at(text); }), testing::HasSubstr("':' of a '?' is missing"));
  for (const char* text : {"x : 1", "x ? (1 : 2)", "x ? 1 : 2 : 3"})
    EXPECT_THAT(error_message([&] { at(text); }), testing::HasSubstr("':' without its '?'"));
}

TEST(FormulaMeaning, HoldsUpToTheLimitsOfLengthAndNesting) {
  const auto repeated = [](const std::string& text, int n) { return join(Words(n, text), ""); };
  const auto nested = [&](int n) { return repeated("(1 + ", n) + "x" + repeated(")", n); };
  EXPECT_EQ(at(nested(max_formula_nesting)), max_formula_nesting);
  EXPECT_NE(error_message([&] { at(nested(max_formula_nesting + 1)); }), "");
  EXPECT_EQ(at(repeated("x^", max_formula_length / 2 - 1) + "x ", 1), 1);
  EXPECT_EQ(at(repeated("x?1:", max_formula_length / 4 - 1) + "7"), 7);
}

} // namespace
} // namespace nsfr
