#include "nsfr/base/formula_field.h"

#include <gtest/gtest.h>

#include "nsfr/base/simd.h"
#include "nsfr/base/text.h"
#include "support/random_formulas.h"

namespace nsfr {
namespace {

std::vector<double> on_field(const Formulas& formulas, const std::vector<Point>& places,
                             double time, int lanes = 1) {
  std::vector<double> values(places.size() * formulas.size());
  FormulaField field(formulas, places, lanes);
  field.evaluate(time + 1, values.data());
  field.evaluate(time, values.data());
  return values;
}

std::vector<Point> random_places(RandomFormulas& random, int count) {
  std::vector<Point> places(count);
  for (Point& place : places)
    place = {random.number(), random.number(), random.number()};
  return places;
}

void expect_values_of_single_points(const std::string& text, const std::vector<Point>& places,
                                    double time, int lanes) {
  const Formulas formulas(text, {}, {});
  const std::vector<double> values = on_field(formulas, places, time, lanes);
  std::vector<double> expected(formulas.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    formulas.evaluate(places[i], time, expected.data());
    for (int f = 0; f < formulas.size(); ++f)
      ASSERT_PRED2(is_same_number, values[(i / lanes * formulas.size() + f) * lanes + i % lanes],
                   expected[f])
          << "formula " << f << " of " << text;
  }
}

TEST(FormulaField, GivesTheValuesOfSinglePointsInEveryLayout) {
  RandomFormulas random(2, functions_alike_on_blocks(), {"+", "-", "*", "/"});
  for (int trial = 0; trial < 1500 && !HasFailure(); ++trial) {
    const int lanes = std::array{1, 3, width_of<Simd>}[trial % 3];
    const std::string shared = "(" + random.next(1) + ")";
    const std::string text = join({random.next(trial % 4), shared, shared + "*t", shared}, ";");
    const double time = random.number();
    expect_values_of_single_points(text, random_places(random, lanes * (trial % 140)), time, lanes);
  }
}

TEST(FormulaField, KeepsWhatDoesNotDependOnTimeWithinBoundedMemory) {
  const auto doubles = [](const std::string& text) {
    return FormulaField::doubles_per_place(Formulas(text, {}, {}));
  };
  EXPECT_EQ(doubles("sin(x + y); x*y"), 3);
  EXPECT_EQ(doubles("sin(x + y + z - t); 2*cos(x + y + z - t); x*t"), 4);
  std::string modes = "0";
  for (int k = 1; k <= 300; ++k)
    modes += replace_all(" + atan(K*x + y)*erf(t/K)", "K", std::to_string(k));
  EXPECT_EQ(doubles(modes), 32);
  RandomFormulas random = all_kinds_of_formulas(3);
  expect_values_of_single_points(modes, random_places(random, 300), 0.7, 1);
}

/// Of every size and both signs, and those around which a function changes its method.
std::vector<double> hard_arguments() {
  std::vector<double> sizes = {0, 5e-324, 1e-310, 1e308, HUGE_VAL, std::nan("")};
  for (const double edge : {M_PI / 4, M_PI / 2, 3 * M_PI / 4, M_PI, 20 * M_PI, 1000 * M_PI, 1.6e6,
                            0.625, 1., 300., 700., 709.78, 745.13, 746.})
    for (int k = -8; k <= 8; ++k)
      sizes.push_back(edge * (1 + k * 0x1p-53));
  std::mt19937 random(4);
  for (const double decades : {1, 3, 8, 300})
    for (int i = 0; i < 3000; ++i)
      sizes.push_back(std::pow(10, std::uniform_real_distribution(-decades, decades)(random)));
  std::vector<double> arguments;
  for (const double size : sizes)
    arguments.insert(arguments.end(), {size, -size});
  return arguments;
}

const std::map<std::string, long double (*)(long double)>& quick_functions() {
  static const std::map<std::string, long double (*)(long double)> functions = {
      {"sin(x - t)", std::sin},
      {"cos(x - t)", std::cos},
      {"exp(x - t)", std::exp},
      {"log(x - t)", std::log},
      {"tanh(x - t)", std::tanh},
      {"(x - t)^2", [](long double a) { return a * a; }},
      {"(x - t)^3", [](long double a) { return a * a * a; }},
      {"(x - t)^4", [](long double a) { return a * a * a * a; }},
      {"(x - t)^-1.5", [](long double a) { return std::pow(a, -1.5L); }}};
  return functions;
}

TEST(FormulaField, IsAccurateToRoundingForArgumentsOfAnySize) {
  std::vector<Point> places;
  for (const double x : hard_arguments())
    places.push_back({x, 0, 0});
  for (const auto& [text, function] : quick_functions()) {
    const std::vector<double> values = on_field(Formulas(text, {}, {}), places, 0);
    for (std::size_t i = 0; i < places.size(); ++i) {
      const double x = places[i][0];
      const auto exact = static_cast<double>(function(x));
      if (std::isfinite(exact) && exact != 0)
        ASSERT_NEAR(values[i], exact, 2 * 0x1p-52 * std::abs(exact) + 5e-324)
            << text << " at " << x;
      else
        ASSERT_PRED2(is_same_number, values[i], exact) << text << " at " << x;
    }
  }
}

TEST(FormulaField, APlacesValueDoesNotDependOnItsNeighbours) {
  constexpr int width = width_of<Simd>;
  const std::vector<double> arguments = hard_arguments();
  std::vector<std::string> texts = {"1.1^(x - t)", "y^(2 + (x > 1) + (x > 100)/2)"};
  for (const auto& function : quick_functions())
    texts.push_back(function.first);
  const Formulas formulas(join(texts, ";"), {}, {});

  std::vector<Point> alone;
  for (const double x : arguments)
    alone.insert(alone.end(), width, {x, x, 0});
  const std::vector<double> expected = on_field(formulas, alone, 0);
  for (const double neighbour : {0.1, 1., 10., 720., 1e3, 1e9, std::nan("")}) {
    std::vector<Point> mixed(alone.size(), {neighbour, neighbour, 0});
    for (std::size_t i = 0; i < arguments.size(); ++i)
      mixed[i * width + i % width] = alone[i * width];
    const std::vector<double> values = on_field(formulas, mixed, 0);
    for (std::size_t i = 0; i < arguments.size(); ++i)
      for (std::size_t f = 0, at = (i * width + i % width) * texts.size(); f < texts.size(); ++f)
        ASSERT_PRED2(is_same_number, values[at + f], expected[at + f])
            << texts[f] << " at " << arguments[i] << " beside " << neighbour;
  }
}

TEST(FormulaField, ARangeOfPlacesGetsTheValuesThatItHasInTheWhole) {
  RandomFormulas random = all_kinds_of_formulas(5);
  const std::vector<Point> places = random_places(random, 301);
  for (int trial = 0; trial < 300; ++trial) {
    const std::string text = random.next();
    const Formulas formulas(text, {}, {});
    const std::vector<double> whole = on_field(formulas, places, 0.3);
    std::vector<double> part(places.size() - trial);
    FormulaField(formulas, places).evaluate(0.3, trial, part.size(), part.data());
    ASSERT_TRUE(std::equal(part.begin(), part.end(), whole.begin() + trial, is_same_number))
        << text;
  }
}

TEST(FormulaField, AFunctionIsTheSameWhateverItsArgumentDependsOn) {
  RandomFormulas random = all_kinds_of_formulas(6);
  const Formulas differences(
      "sin(x) - sin(x - t); exp(x - t) - exp(x); x^3 - (x + t)^3; cos(t + 0.7) - cos(0*x + 0.7)",
      {}, {});
  for (const double value : on_field(differences, random_places(random, 500), 0))
    ASSERT_EQ(value, 0);
}

TEST(FormulaField, ReportsTheFirstValueThatIsNotFinite) {
  std::vector<Point> places(64 * width_of<Simd>);
  for (std::size_t i = 0; i < places.size(); ++i)
    places[i] = {1. * i, 2, 3};
  std::vector<double> values(3 * places.size());
  const Formulas formulas("if(x < 0, sqrt(-1), 1); sqrt(1000 - x - t); 1/(t - 5)", {}, {});
  for (const int lanes : {1, width_of<Simd>}) {
    FormulaField field(formulas, places, lanes);
    EXPECT_FALSE(field.evaluate(0, values.data()));
    EXPECT_EQ(field.evaluate(5, values.data()).value().formula, 2);
    EXPECT_FALSE(field.evaluate(900, 0, 96, values.data()));
    const FormulaField::Fault fault = field.evaluate(900, values.data()).value();
    EXPECT_EQ(fault.formula, 1);
    EXPECT_EQ(fault.place, (Point{101, 2, 3}));
    EXPECT_EQ(fault.time, 900);
  }
}

} // namespace
} // namespace nsfr
