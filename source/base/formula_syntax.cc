#include "base/formula_syntax.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

constexpr int any_number = -1;
constexpr std::size_t part_length = 300;

const std::map<std::string, int>& argument_counts() {
  static const std::map<std::string, int> counts = {
      {"sin", 1},   {"cos", 1},   {"tan", 1},  {"asin", 1},         {"acos", 1},
      {"atan", 1},  {"sinh", 1},  {"cosh", 1}, {"tanh", 1},         {"asinh", 1},
      {"acosh", 1}, {"atanh", 1}, {"exp", 1},  {"log", 1},          {"ln", 1},
      {"log2", 1},  {"log10", 1}, {"sqrt", 1}, {"cbrt", 1},         {"abs", 1},
      {"sign", 1},  {"floor", 1}, {"ceil", 1}, {"round", 1},        {"erf", 1},
      {"erfc", 1},  {"sech", 1},  {"pow", 2},  {"min", any_number}, {"mod", 2},
      {"atan2", 2}, {"hypot", 2}, {"if", 3},   {"max", any_number}};
  return counts;
}

/// Each way to write an operator, longest first, with muparser's.
const std::vector<std::pair<std::string, std::string>>& operator_spellings() {
  static const std::vector<std::pair<std::string, std::string>> spellings = {
      {"**", "^"},  {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"&&", "&&"},
      {"||", "||"}, {"≤", "<="},  {"≥", ">="},  {"–", "-"},   {"×", "*"},   {"·", "*"},
      {"+", "+"},   {"-", "-"},   {"*", "*"},   {"/", "/"},   {"^", "^"},   {"<", "<"},
      {">", ">"},   {"&", "&&"},  {"|", "||"},  {"?", "?"},   {":", ":"}};
  return spellings;
}

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// The length of the name that starts `text`. Accented and Greek letters count as letters.
std::size_t name_length(std::string_view text) {
  std::size_t n = 0;
  while (n < text.size()) {
    const auto c = static_cast<unsigned char>(text[n]);
    if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
        (n > 0 && is_digit(text[n])))
      n += 1;
    else if (c >= 0xC3 && c <= 0xDF && n + 1 < text.size() && !starts_with(text.substr(n), "×"))
      n += 2;
    else
      break;
  }
  return n;
}

bool is_variable(const std::string& name) {
  return name == "x" || name == "y" || name == "z" || name == "t";
}

bool is_pi(const std::string& name) {
  return fold(name) == "pi" || name == "π";
}

/// Reads operands and operators in turn. muparser would find most of these faults too, but not
/// say what to do about them, and it takes "0,5", "x = 1" and "0 < x < 1" without complaint.
class Translator {
public:
  Translator(std::string text, const Constants& constants, bool allow_variables)
      : text_(std::move(text)), constants_(constants), allow_variables_(allow_variables) {}

  bool at_end() {
    position_ = std::min(text_.find_first_not_of(' ', position_), text_.size());
    return position_ == text_.size();
  }

  TranslatedFormula next_formula() {
    result_ = {};
    output_.clear();
    groups_ = {Group{}};
    do
      read_operand();
    while (read_operator());
    if (groups_.size() > 1)
      fail(groups_.back().opened_at, "unclosed '('", "Add the missing ')'");
    result_.parts.push_back(output_);
    return result_;
  }

private:
  /// The whole formula, or what stands between two parentheses.
  struct Group {
    std::size_t opened_at = 0;
    std::size_t sum_start = 0; ///< in the output: since here there was only arithmetic
    std::string function;
    int n_arguments = 1;
    bool compares = false;
  };

  [[noreturn]] void fail(std::size_t at, const std::string& what, const std::string& remedy) const {
    const int column = count_characters(std::string_view(text_).substr(0, at)) + 1;
    const std::string place = text_.size() <= 100 || at >= text_.size()
                                  ? " of " + cite(text_)
                                  : ", at " + cite(text_.substr(at));
    throw InputFault(what + " at column " + std::to_string(column) + place, remedy);
  }

  std::string_view rest() const { return std::string_view(text_).substr(position_); }

  bool take(std::string_view symbol) {
    if (at_end() || !starts_with(rest(), symbol))
      return false;
    position_ += symbol.size();
    return true;
  }

  void read_operand() {
    for (;;) {
      bool negative = false;
      for (bool more = true; more;)
        if (take("-") || take("–"))
          negative = !negative;
        else
          more = take("+");
      output_ += negative ? "-" : "";
      if (take("(")) {
        open_group("");
      } else if (!at_end() && (is_digit(rest()[0]) || rest()[0] == '.')) {
        return read_number();
      } else if (name_length(rest()) == 0) {
        fail(position_, "a value is missing", "Put a number, a name or a '(' there");
      } else if (!read_function()) {
        return read_symbol();
      }
    }
  }

  void read_number() {
    // Fortran writes the exponent with a d.
    std::string digits(
        rest().substr(0, rest().find_first_not_of("0123456789.eEdD+-")).substr(0, 400));
    std::replace_if(
        digits.begin(), digits.end(), [](char c) { return c == 'd' || c == 'D'; }, 'e');
    double value = 0;
    const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (parsed.ec == std::errc::result_out_of_range)
      fail(position_, "a number beyond double precision", "Keep its size within 1e-308 to 1e308");
    if (parsed.ec != std::errc() || *parsed.ptr == '.')
      fail(position_, "a malformed number", "Write it like 0.001 or 1e-3");
    position_ += parsed.ptr - digits.data();
    output_ += shortest_text(value);
  }

  bool read_function() {
    const std::size_t start = position_;
    const std::string name = fold(text_.substr(start, name_length(rest())));
    position_ += name_length(rest());
    if (argument_counts().count(name) > 0 && take("(")) {
      open_group(name);
      return true;
    }
    position_ = start;
    return false;
  }

  void read_symbol() {
    const std::string name = text_.substr(position_, name_length(rest()));
    const auto constant = constants_.find(name);
    if (constant != constants_.end() || is_pi(name)) {
      output_ += "(" + shortest_text(is_pi(name) ? M_PI : constant->second) + ")";
    } else if (is_variable(name) && allow_variables_) {
      (name == "t" ? result_.uses_time : result_.uses_place) = true;
      output_ += name;
    } else {
      reject_symbol(name);
    }
    position_ += name.size();
  }

  [[noreturn]] void reject_symbol(const std::string& name) const {
    if (is_variable(name))
      fail(position_, "the variable " + cite(name), "This value must be a constant");
    if (argument_counts().count(fold(name)) > 0)
      fail(position_, "no '(' after " + cite(name), "Put its argument in parentheses");
    std::vector<std::string> known;
    if (starts_with(trim(rest().substr(name.size())), "(")) {
      for (const auto& function : argument_counts())
        known.push_back(function.first);
      fail(position_, "unknown function " + cite(name), suggest(name, known));
    }
    known = {"pi"};
    if (allow_variables_)
      known.insert(known.end(), {"x", "y", "z", "t"});
    for (const auto& constant : constants_)
      known.push_back(constant.first);
    fail(position_, "unknown symbol " + cite(name),
         nearest_name(name, known).empty()
             ? "Define it in Fields/Constants, or use one of: " + join(known, ", ")
             : suggest(name, known));
  }

  /// False at the end of the formula.
  bool read_operator() {
    while (take(")"))
      close_group();
    if (at_end() || take(";"))
      return false;
    if (take(",")) {
      next_argument();
      return true;
    }
    for (const auto& [spelling, symbol] : operator_spellings())
      if (take(spelling)) {
        write_operator(symbol, position_ - spelling.size());
        return true;
      }
    if (rest()[0] == '=')
      fail(position_, "an assignment", "Compare with ==, and define names in Fields/Constants");
    if (name_length(rest()) > 0 || is_digit(rest()[0]) || rest()[0] == '(')
      fail(position_, "an operator is missing",
           "Write products with *, separate numbers with commas, and leave out units");
    fail(position_, "an unexpected character", "The operators are + - * / ^ < <= > >= == != && ||");
  }

  void write_operator(const std::string& symbol, std::size_t at) {
    const bool is_arithmetic = symbol.find_first_of("+-*/^") == 0;
    if (symbol.find_first_of("*/^") != 0)
      split_off_long_sum();
    output_ += symbol;
    if (is_arithmetic)
      return;
    Group& group = groups_.back();
    const bool compares = symbol.find_first_of("<>=!") == 0;
    if (compares && group.compares)
      fail(at, "a chain of comparisons", "Write a < x && x < b");
    group.compares = compares;
    group.sum_start = output_.size();
  }

  void next_argument() {
    Group& group = groups_.back();
    const std::size_t at = position_ - 1;
    const int allowed = group.function.empty() ? 1 : argument_counts().at(group.function);
    if (group.n_arguments++ == allowed) {
      const std::size_t from = group.function.empty() ? at - 1 : group.opened_at;
      if (has_decimal_comma(text_.substr(from, at + 2 - from)))
        fail(at, "a decimal comma or a value too many", "Write decimals with a point, as in 0.5");
      if (!group.function.empty())
        fail(at, "too many arguments", describe_function(group.function));
      fail(at, "a stray comma",
           allow_variables_ ? "Separate formulas with ';'" : "Give one number");
    }
    split_off_long_sum();
    output_ += ',';
    group.compares = false;
    group.sum_start = output_.size();
  }

  static std::string describe_function(const std::string& name) {
    return "Give " + cite(name) + " exactly " + std::to_string(argument_counts().at(name));
  }

  void open_group(const std::string& function) {
    if (groups_.size() > max_formula_nesting)
      fail(position_ - 1, "more than " + std::to_string(max_formula_nesting) + " open parentheses",
           "Simplify the formula");
    output_ += function + "(";
    groups_.push_back({position_ - 1, output_.size(), function});
  }

  void close_group() {
    if (groups_.size() == 1)
      fail(position_ - 1, "unmatched ')'", "Remove it, or add the missing '('");
    const Group& group = groups_.back();
    if (!group.function.empty() && group.n_arguments < argument_counts().at(group.function))
      fail(position_ - 1, "too few arguments", describe_function(group.function));
    split_off_long_sum();
    output_ += ')';
    groups_.pop_back();
  }

  void split_off_long_sum() {
    const std::size_t start = groups_.back().sum_start;
    if (output_.size() - start < part_length)
      return;
    result_.parts.push_back(output_.substr(start));
    output_.replace(start, std::string::npos, part_name(result_.parts.size() - 1));
  }

  std::string text_;
  const Constants& constants_;
  bool allow_variables_;
  std::size_t position_ = 0;
  std::vector<Group> groups_;
  std::string output_;
  TranslatedFormula result_;
};

} // namespace

std::string part_name(std::size_t index) {
  return "part" + std::to_string(index);
}

std::vector<TranslatedFormula> translate_formulas(const std::string& text,
                                                  const Constants& constants,
                                                  bool allow_variables) {
  if (count_characters(text) > max_formula_length)
    throw InputFault("the formula is longer than the limit of " +
                         std::to_string(max_formula_length) + " characters",
                     "Simplify it, or name its constant parts in Fields/Constants");
  Translator translator(plain_text(text), constants, allow_variables);
  std::vector<TranslatedFormula> formulas;
  while (!translator.at_end())
    formulas.push_back(translator.next_formula());
  return formulas;
}

bool can_name_constant(const std::string& name) {
  return !name.empty() && name_length(name) == name.size() && !is_variable(name) && !is_pi(name);
}

bool has_decimal_comma(const std::string& text) {
  for (std::size_t i = 1; i + 1 < text.size(); ++i)
    if (text[i] == ',' && is_digit(text[i - 1]) && is_digit(text[i + 1]))
      return true;
  return false;
}

} // namespace nsfr
