// From the text of a value to numbers, lists and words. Bad text throws an InputFault, to which
// Section adds the key and line.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "nsfr/base/parameters.h"

namespace nsfr {

/// " from 1 to 15", or nothing if any number will do.
std::string range_text(const Range& range);

double to_number(const std::string& text, const Constants& constants, const Range& range = {});
int to_integer(const std::string& text, const Constants& constants, const Range& range);

/// As split(), but a separator may follow the last item.
std::vector<std::string> split_list(const std::string& text, std::string_view separators);
/// The `count` components of "1, 2" or "(1, 2)".
std::vector<std::string> split_vector(const std::string& text, int count, bool one_serves_all);

/// The index of `text` in `words`, or -1.
int find_word(const std::string& text, const std::vector<std::string>& words);
/// A remedy for a text that is none of `words`.
std::string suggest_word(const std::string& text, const std::vector<std::string>& words);

/// Adds "name=value" to `constants`.
void define_constant(const std::string& definition, Constants& constants);

} // namespace nsfr
