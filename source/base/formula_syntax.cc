#include "base/formula_syntax.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "nsfr/base/error.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

using NamedNumbers = std::map<std::string, double>;

/// Each way to write an operator, longest first, with its usual symbol.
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

/// min and max take any number of arguments, two at a time.
bool takes_any_number(const Operation& function) {
  return function.name == "min" || function.name == "max";
}

/// Reads operands and operators in turn, finds the faults, and hands the rest to a builder.
class Parser {
public:
  Parser(std::string text, const NamedNumbers& constants, bool allow_variables, const Words& state)
      : text_(std::move(text)),
        constants_(constants),
        allow_variables_(allow_variables),
        state_(state),
        builder_(static_cast<int>(state.size())) {}

  FormulaProgram read_all() {
    while (!at_end())
      read_formula();
    return builder_.program();
  }

private:
  /// The whole formula, or what stands between two parentheses.
  struct Group {
    std::size_t opened_at = 0;
    const Operation* function = nullptr;
    int n_arguments = 1;
    bool compares = false;
  };

  bool at_end() {
    position_ = std::min(text_.find_first_not_of(' ', position_), text_.size());
    return position_ == text_.size();
  }

  void read_formula() {
    groups_ = {Group{}};
    builder_.begin_expression();
    do
      read_operand();
    while (read_operator());
    if (groups_.size() > 1)
      fail(groups_.back().opened_at, "unclosed '('", "Add the missing ')'");
    end_argument(position_ - (text_[position_ - 1] == ';' ? 1 : 0));
    builder_.end_formula();
  }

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
      if (negative)
        builder_.add_minus_sign();
      if (take("(")) {
        open_group(nullptr);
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
    builder_.add_number(value);
  }

  bool read_function() {
    const std::size_t start = position_;
    const std::string name = fold(text_.substr(start, name_length(rest())));
    position_ += name_length(rest());
    const Operation* function = find_operation(formula_functions(), name);
    if (function && take("(")) {
      open_group(function);
      return true;
    }
    position_ = start;
    return false;
  }

  void read_symbol() {
    const std::string name = text_.substr(position_, name_length(rest()));
    const auto constant = constants_.find(name);
    if (constant != constants_.end() || is_pi(name))
      builder_.add_number(is_pi(name) ? M_PI : constant->second);
    else if (is_variable(name) && allow_variables_)
      builder_.add_variable(name == "t" ? FormulaProgram::time_node : name[0] - 'x');
    else if (const auto at = std::find(state_.begin(), state_.end(), name); at != state_.end())
      builder_.add_variable(FormulaProgram::n_variables + static_cast<int>(at - state_.begin()));
    else
      reject_symbol(name);
    position_ += name.size();
  }

  [[noreturn]] void reject_symbol(const std::string& name) const {
    if (is_variable(name))
      fail(position_, "the variable " + cite(name), "This value must be a constant");
    if (find_operation(formula_functions(), fold(name)))
      fail(position_, "no '(' after " + cite(name), "Put its argument in parentheses");
    std::vector<std::string> known;
    if (starts_with(trim(rest().substr(name.size())), "(")) {
      for (const Operation& function : formula_functions())
        known.push_back(function.name);
      fail(position_, "unknown function " + cite(name), suggest(name, known));
    }
    known = {"pi"};
    if (allow_variables_)
      known.insert(known.end(), {"x", "y", "z", "t"});
    known.insert(known.end(), state_.begin(), state_.end());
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
        add_operator(symbol, position_ - spelling.size());
        return true;
      }
    if (rest()[0] == '=')
      fail(position_, "an assignment", "Compare with ==, and define names in Fields/Constants");
    if (name_length(rest()) > 0 || is_digit(rest()[0]) || rest()[0] == '(')
      fail(position_, "an operator is missing",
           "Write products with *, separate numbers with commas, and leave out units");
    fail(position_, "an unexpected character", "The operators are + - * / ^ < <= > >= == != && ||");
  }

  void add_operator(const std::string& symbol, std::size_t at) {
    if (!builder_.add_operator(symbol))
      fail(at, "a ':' without its '?'", "Write condition ? a : b");
    if (symbol.find_first_of("+-*/^") == 0)
      return;
    Group& group = groups_.back();
    const bool compares = symbol.find_first_of("<>=!") == 0;
    if (compares && group.compares)
      fail(at, "a chain of comparisons", "Write a < x && x < b");
    group.compares = compares;
  }

  void next_argument() {
    Group& group = groups_.back();
    const Operation* function = group.function;
    const std::size_t at = position_ - 1;
    if (!function || (group.n_arguments == function->n_operands && !takes_any_number(*function))) {
      const std::size_t from = function ? group.opened_at : at - 1;
      if (has_decimal_comma(text_.substr(from, at + 2 - from)))
        fail(at, "a decimal comma or a value too many", "Write decimals with a point, as in 0.5");
      if (function)
        fail(at, "too many arguments", describe_function(*function));
      fail(at, "a stray comma",
           allow_variables_ ? "Separate formulas with ';'" : "Give one number");
    }
    end_argument(at);
    builder_.begin_expression();
    ++group.n_arguments;
    group.compares = false;
  }

  void end_argument(std::size_t at) {
    if (!builder_.end_expression())
      fail(at, "the ':' of a '?' is missing", "Write condition ? a : b");
    const Group& group = groups_.back();
    if (group.function && group.n_arguments >= group.function->n_operands)
      builder_.apply(*group.function);
  }

  static std::string describe_function(const Operation& function) {
    return "Give " + cite(function.name) + " exactly " + std::to_string(function.n_operands);
  }

  void open_group(const Operation* function) {
    if (groups_.size() > max_formula_nesting)
      fail(position_ - 1, "more than " + std::to_string(max_formula_nesting) + " open parentheses",
           "Simplify the formula");
    groups_.push_back({position_ - 1, function});
    builder_.begin_expression();
  }

  void close_group() {
    if (groups_.size() == 1)
      fail(position_ - 1, "unmatched ')'", "Remove it, or add the missing '('");
    const Operation* function = groups_.back().function;
    if (function && groups_.back().n_arguments < function->n_operands &&
        !takes_any_number(*function))
      fail(position_ - 1, "too few arguments", describe_function(*function));
    end_argument(position_ - 1);
    groups_.pop_back();
  }

  std::string text_;
  const NamedNumbers& constants_;
  bool allow_variables_;
  const Words& state_;
  std::size_t position_ = 0;
  std::vector<Group> groups_;
  ProgramBuilder builder_;
};

} // namespace

FormulaProgram parse_formulas(const std::string& text, const NamedNumbers& constants,
                              bool allow_variables, const Words& state) {
  if (count_characters(text) > max_formula_length)
    throw InputFault("the formula is longer than the limit of " +
                         std::to_string(max_formula_length) + " characters",
                     "Simplify it, or name its constant parts in Fields/Constants");
  return Parser(plain_text(text), constants, allow_variables, state).read_all();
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
