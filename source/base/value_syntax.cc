#include "base/value_syntax.h"

#include <algorithm>
#include <cmath>

#include "base/formula_syntax.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

constexpr std::size_t max_list_length = 10'000;

std::string bound_text(double bound) {
  return std::abs(bound) < 1e15 && bound == std::round(bound) ? std::to_string(std::llround(bound))
                                                              : shortest_text(bound);
}

void check_range(const std::string& text, double value, const Range& range) {
  if (value < range.lower || value > range.upper || (range.excludes_lower && value == range.lower))
    throw InputFault(cite(text) + " is out of range", "Give a value" + range_text(range));
}

} // namespace

std::string range_text(const Range& range) {
  const bool has_upper = std::isfinite(range.upper);
  if (!std::isfinite(range.lower))
    return has_upper ? " of at most " + bound_text(range.upper) : "";
  if (range.excludes_lower)
    return " above " + bound_text(range.lower) +
           (has_upper ? " and at most " + bound_text(range.upper) : "");
  return has_upper ? " from " + bound_text(range.lower) + " to " + bound_text(range.upper)
                   : " of at least " + bound_text(range.lower);
}

double to_number(const std::string& text, const Constants& constants, const Range& range) {
  const double value = evaluate_constant(unquote(text), constants);
  check_range(text, value, range);
  return value;
}

int to_integer(const std::string& text, const Constants& constants, const Range& range) {
  const double value = evaluate_constant(unquote(text), constants);
  const double whole = std::round(value);
  // An expression such as 0.3/0.1 misses its whole number by a rounding error.
  if (std::abs(value - whole) > 4 * std::numeric_limits<double>::epsilon() * std::abs(whole))
    throw InputFault(cite(text) + " is not a whole number",
                     "Give a whole number" + range_text(range));
  check_range(text, whole, range);
  const double largest = std::numeric_limits<int>::max();
  check_range(text, whole, {std::max(range.lower, -largest), largest});
  return static_cast<int>(whole);
}

std::vector<std::string> split_list(const std::string& text, std::string_view separators) {
  std::vector<std::string> items = split(text, separators);
  if (items.size() > 1 && items.back().empty())
    items.pop_back();
  if (items.size() > max_list_length)
    throw InputFault("the list is longer than the limit of " + counted(max_list_length, "item"),
                     "Shorten it");
  return items;
}

std::vector<std::string> split_vector(const std::string& text, int count, bool one_serves_all) {
  std::vector<std::string> items = split_list(unquote(text), ",");
  if (items.size() == 1 && starts_with(text, "(") && text.back() == ')') {
    const auto inner = split_list(text.substr(1, text.size() - 2), ",");
    if (inner.size() > 1)
      items = inner;
  }
  if (items.size() == 1 && one_serves_all)
    items.resize(count, std::string(items[0]));
  if (static_cast<int>(items.size()) == count)
    return items;
  const std::string cause =
      cite(text) + " has " + counted(items.size(), "component") + ", not " + std::to_string(count);
  if (static_cast<int>(items.size()) > count && has_decimal_comma(text))
    throw InputFault(cause, "If that is a decimal comma, write a point, as in 0.5");
  throw InputFault(cause, count == 1 ? "Give one number, or change the dimension"
                                     : "Give " + counted(count, "number") + " separated by commas");
}

int find_word(const std::string& text, const std::vector<std::string>& words) {
  const auto found = std::find_if(words.begin(), words.end(), [&](const std::string& word) {
    return same_name(word, unquote(text));
  });
  return found == words.end() ? -1 : static_cast<int>(found - words.begin());
}

std::string suggest_word(const std::string& text, const std::vector<std::string>& words) {
  const std::string nearest = nearest_name(unquote(text), words);
  return (nearest.empty() ? "" : "Did you mean " + cite(nearest) + "? ") + "The choices are " +
         join(words, ", ");
}

void define_constant(const std::string& definition, Constants& constants) {
  const std::size_t equals = definition.find('=');
  const std::string name = trim(definition.substr(0, equals));
  if (equals == std::string::npos)
    throw InputFault(cite(definition) + " is not of the form name=value",
                     "Separate constants with commas, and write no decimal comma: a=0.5, b=2*a");
  if (!can_name_constant(name))
    throw InputFault(cite(name) + " cannot name a constant",
                     "Use letters, digits and _, and not x, y, z, t or pi");
  if (constants.count(name) > 0)
    throw InputFault("the constant " + cite(name) + " is defined twice", "Remove one of the two");
  try {
    const double value = evaluate_constant(trim(definition.substr(equals + 1)), constants);
    constants[name] = value;
  } catch (const InputFault&) {
    constants[name] = 1; // so that each use of it is not reported as well
    throw;
  }
}

} // namespace nsfr
