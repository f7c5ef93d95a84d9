// Seeded formulas that use every rule of the grammar, with no more parentheses than chance gives.
#pragma once

#include <cmath>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace nsfr {

class RandomFormulas {
public:
  /// Each with the number of its arguments.
  using Functions = std::vector<std::pair<std::string, int>>;

  RandomFormulas(unsigned seed, Functions functions, std::vector<std::string> arithmetic)
      : random_(seed), functions_(std::move(functions)), arithmetic_(std::move(arithmetic)) {}

  std::string next(int depth = 3) {
    std::string text = comparison(depth);
    while (one_in(6))
      text += (one_in(2) ? " && " : " || ") + comparison(depth);
    if (depth > 0 && one_in(5))
      for (const char* symbol : {" ? ", " : "})
        text += symbol + next(depth - 1);
    return text;
  }

  /// Often a round number, so that comparisons meet equal values.
  double number() {
    return one_in(3) ? 0.5 * below(9) - 2 : std::uniform_real_distribution(-3., 3.)(random_);
  }

private:
  int below(std::size_t n) { return static_cast<int>(random_() % n); }
  bool one_in(int n) { return below(n) == 0; }
  std::string any_of(const std::vector<std::string>& words) { return words[below(words.size())]; }

  std::string comparison(int depth) {
    std::string text = sum(depth);
    if (one_in(6)) {
      text += any_of({"<", "<=", ">", ">=", "==", "!="});
      text += sum(depth);
    }
    return text;
  }

  std::string sum(int depth) {
    std::string text = operand(depth);
    while (one_in(2)) {
      text += any_of(arithmetic_);
      text += operand(depth);
    }
    return text;
  }

  std::string operand(int depth) {
    std::string text = one_in(5) ? "-" : "";
    if (depth == 0 || one_in(2))
      return text + any_of({"x", "y", "z", "t", "x", "t", "0", "1", "3", "0.5", "0.7", "1.3e-1"});
    if (one_in(4))
      return text + "(" + next(depth - 1) + ")";
    const auto& [name, n_arguments] = functions_[below(functions_.size())];
    text += name;
    for (int k = 0; k < n_arguments; ++k)
      text += (k == 0 ? "(" : ", ") + next(depth - 1);
    return text + ")";
  }

  std::mt19937 random_;
  Functions functions_;
  std::vector<std::string> arithmetic_;
};

/// Those that give the same bits on one point and on a block.
inline RandomFormulas::Functions functions_alike_on_blocks() {
  return {{"tan", 1},   {"asin", 1},  {"acos", 1},  {"atan", 1}, {"sinh", 1},  {"cosh", 1},
          {"asinh", 1}, {"acosh", 1}, {"atanh", 1}, {"log2", 1}, {"log10", 1}, {"sqrt", 1},
          {"cbrt", 1},  {"abs", 1},   {"sign", 1},  {"ceil", 1}, {"floor", 1}, {"round", 1},
          {"erf", 1},   {"erfc", 1},  {"sech", 1},  {"mod", 2},  {"atan2", 2}, {"hypot", 2},
          {"if", 3},    {"min", 1},   {"min", 2},   {"min", 4},  {"max", 2},   {"max", 3}};
}

inline RandomFormulas all_kinds_of_formulas(unsigned seed) {
  RandomFormulas::Functions functions = functions_alike_on_blocks();
  functions.insert(
      functions.end(),
      {{"sin", 1}, {"cos", 1}, {"tanh", 1}, {"exp", 1}, {"log", 1}, {"ln", 1}, {"pow", 2}});
  return {seed, functions, {"+", "-", "*", "/", "^"}};
}

/// Tells 0 from -0, but no NaN from another.
inline bool is_same_number(double a, double b) {
  return (std::isnan(a) && std::isnan(b)) || (a == b && std::signbit(a) == std::signbit(b));
}

} // namespace nsfr
