#include "nsfr/base/formula.h"

#include <muParser.h>

#include <charconv>
#include <cmath>
#include <deque>

#include "base/formula_syntax.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

constexpr std::size_t max_formulas = 100;

/// Those that muparser lacks, or computes less accurately than the C library.
void define_functions(mu::Parser& parser) {
  parser.DefineFun(
      "asinh", +[](double a) { return std::asinh(a); });
  parser.DefineFun(
      "acosh", +[](double a) { return std::acosh(a); });
  parser.DefineFun(
      "atanh", +[](double a) { return std::atanh(a); });
  parser.DefineFun(
      "sech", +[](double a) { return 1 / std::cosh(a); });
  parser.DefineFun(
      "log", +[](double a) { return std::log(a); });
  parser.DefineFun(
      "log2", +[](double a) { return std::log2(a); });
  parser.DefineFun(
      "cbrt", +[](double a) { return std::cbrt(a); });
  parser.DefineFun(
      "floor", +[](double a) { return std::floor(a); });
  parser.DefineFun(
      "ceil", +[](double a) { return std::ceil(a); });
  parser.DefineFun(
      "round", +[](double a) { return std::round(a); });
  parser.DefineFun(
      "erf", +[](double a) { return std::erf(a); });
  parser.DefineFun(
      "erfc", +[](double a) { return std::erfc(a); });
  parser.DefineFun(
      "pow", +[](double a, double b) { return std::pow(a, b); });
  parser.DefineFun(
      "hypot", +[](double a, double b) { return std::hypot(a, b); });
  // The sign is b's, so that mod(x - t, L) is periodic.
  parser.DefineFun(
      "mod", +[](double a, double b) { return a - b * std::floor(a / b); });
  parser.DefineFun(
      "if", +[](double test, double a, double b) { return test != 0 ? a : b; });
}

/// Parsed formulas with the variables they read. muparser keeps pointers to those.
class Evaluator {
public:
  Evaluator() = default;
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  void add(const TranslatedFormula& formula) {
    const std::size_t first = parts_.size();
    try {
      for (const std::string& text : formula.parts)
        add_part(text, first);
    } catch (const mu::ParserError& error) {
      throw InputFault("the formula cannot be parsed: " + cite(error.GetMsg()),
                       "Check that each '?' has its ':', or simplify it");
    }
    results_.push_back(&parts_.back().value);
    if (formula.uses_place || formula.uses_time)
      for (std::size_t i = first; i < parts_.size(); ++i)
        varying_.push_back(&parts_[i]);
  }

  int size() const { return static_cast<int>(results_.size()); }

  void evaluate(const Point& place, double time, double* values) {
    place_ = place;
    time_ = time;
    for (Part* part : varying_)
      part->value = part->parser.Eval();
    for (const double* result : results_)
      *values++ = *result;
  }

private:
  struct Part {
    mu::Parser parser;
    double value = 0;
  };

  void add_part(const std::string& text, std::size_t first_of_formula) {
    Part& part = parts_.emplace_back();
    define_functions(part.parser);
    part.parser.DefineVar("x", &place_[0]);
    part.parser.DefineVar("y", &place_[1]);
    part.parser.DefineVar("z", &place_[2]);
    part.parser.DefineVar("t", &time_);
    for (std::size_t i = first_of_formula; i + 1 < parts_.size(); ++i)
      if (const std::string name = part_name(i - first_of_formula);
          text.find(name) != std::string::npos)
        part.parser.DefineVar(name, &parts_[i].value);
    part.parser.SetExpr(text);
    part.value = part.parser.Eval(); // The first evaluation is the one that parses.
  }

  Point place_{};
  double time_ = 0;
  std::deque<Part> parts_; // A deque never moves its elements.
  std::vector<Part*> varying_;
  std::vector<const double*> results_;
};

} // namespace

double evaluate_constant(const std::string& text, const Constants& constants) {
  // Most values are plain numbers, and a parser takes long to build.
  double value = 0;
  const auto plain = std::from_chars(text.data(), text.data() + text.size(), value);
  if (plain.ec == std::errc() && plain.ptr == text.data() + text.size() && std::isfinite(value))
    return value;

  const auto formulas = translate_formulas(text, constants, false);
  if (formulas.size() != 1)
    throw InputFault(cite(text) + " is not one number", "Separate numbers with single commas");
  Evaluator evaluator;
  evaluator.add(formulas[0]);
  evaluator.evaluate({}, 0, &value);
  if (!std::isfinite(value))
    throw InputFault(cite(text) + " is not a finite number",
                     "Look for a division by zero, or a root or logarithm of a negative number");
  return value;
}

struct Formulas::Parsed {
  Evaluator evaluator;
  bool depends_on_time = false;
};

Formulas::Formulas(const std::string& text, const Constants& constants, const Origin& origin)
    : parsed_(std::make_shared<Parsed>()), origin_(origin) {
  try {
    const auto formulas = translate_formulas(text, constants, true);
    if (formulas.size() > max_formulas)
      throw InputFault("there are more than " + std::to_string(max_formulas) + " formulas",
                       "Give one for each variable");
    for (const TranslatedFormula& formula : formulas) {
      parsed_->evaluator.add(formula);
      parsed_->depends_on_time = parsed_->depends_on_time || formula.uses_time;
    }
  } catch (const InputFault& bad) {
    throw InputFault(origin, bad.complaint().cause, bad.complaint().remedy);
  }
}

int Formulas::size() const {
  return parsed_ ? parsed_->evaluator.size() : 0;
}

bool Formulas::depends_on_time() const {
  return parsed_ && parsed_->depends_on_time;
}

void Formulas::evaluate(const Point& place, double time, double* values) const {
  if (parsed_)
    parsed_->evaluator.evaluate(place, time, values);
}

} // namespace nsfr
