// Lines of CSV files (RFC 4180, with plain line feeds).
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace nsfr {

/// 17 significant digits, whatever the locale; "nan", "inf" or "-inf" if it is not finite.
std::string format_number(double value);
/// The inverse, which also takes a plus sign. Empty unless the whole text is a number.
std::optional<double> parse_number(std::string_view text);

/// Text as one field: quoted if need be, and behind an apostrophe if a spreadsheet would take it
/// for a formula. Text that is a plain number, such as "-1e-3", stays as it is.
std::string csv_text(const std::string& text);

/// A line with its line feed. Each text goes through csv_text(), each number format_number().
std::string csv_line(const std::vector<std::string>& texts);
std::string csv_line(const std::vector<double>& numbers);

} // namespace nsfr
