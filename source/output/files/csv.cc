#include "nsfr/output/files/csv.h"

#include <array>
#include <charconv>
#include <cmath>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

template <typename Item, typename Format>
std::string line_of(const std::vector<Item>& items, const Format& format) {
  std::string line;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0)
      line += ',';
    line += format(items[i]);
  }
  line += '\n';
  return line;
}

} // namespace

std::string format_number(double value) {
  if (std::isnan(value))
    return "nan"; // without its sign
  std::array<char, 32> text{};
  const auto result =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, 17);
  return {text.data(), result.ptr};
}

std::optional<double> parse_number(std::string_view text) {
  const char* const end = text.data() + text.size();
  double value = 0;
  const auto result = std::from_chars(text.data() + (starts_with(text, "+") ? 1 : 0), end, value);
  return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

std::string csv_text(const std::string& text) {
  const bool looks_like_formula = text.find_first_of("=+-@\t\r") == 0 && !parse_number(text);
  std::string field = looks_like_formula ? "'" + text : text;
  if (field.find_first_of(",\"\n\r") == std::string::npos)
    return field;
  return quote(field);
}

std::string csv_line(const std::vector<std::string>& texts) {
  return line_of(texts, csv_text);
}

std::string csv_line(const std::vector<double>& numbers) {
  return line_of(numbers, format_number);
}

} // namespace nsfr
