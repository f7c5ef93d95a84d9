// Small operations on the user's text, and its conversion to UTF-8.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace nsfr {

bool starts_with(std::string_view text, std::string_view prefix);
std::string replace_all(std::string text, std::string_view from, std::string_view to);
std::string join(const std::vector<std::string>& items, const std::string& separator);
std::string trim(std::string_view text);
/// The trimmed pieces between the separators that stand outside parentheses.
std::vector<std::string> split(std::string_view text, std::string_view separators);
/// The items between commas, unquoted. A quoted item may hold commas.
std::vector<std::string> split_quoted(std::string_view text);
int count_characters(std::string_view text);

/// Makes every kind of space a plain one, and the typographic minus a hyphen.
std::string plain_text(std::string text);
/// What is left of a name when letter case, spacing and the kind of dash do not count.
std::string fold(const std::string& name);
bool same_name(const std::string& a, const std::string& b);

/// In double quotes, with those inside it doubled.
std::string quote(const std::string& text);
/// Strips one pair of quotes of any kind, if they enclose the whole text.
std::string unquote(const std::string& text);

/// For a message: in single quotes, cut short if long, and with no control characters.
std::string cite(std::string_view text);
/// "1 cell", "8 cells".
std::string counted(std::uint64_t count, const std::string& noun);
/// "a, b, c", or "none".
std::string list_names(const std::vector<std::string>& names);
/// The fewest digits that give the same number back.
std::string shortest_text(double value);
/// The likeliest meaning of a misspelt word; empty if no name is close.
std::string nearest_name(const std::string& word, const std::vector<std::string>& names);
/// A remedy for a misspelt word: the nearest name, or else all of them.
std::string suggest(const std::string& word, const std::vector<std::string>& names);

/// Converts `bytes` to UTF-8 if they are UTF-16 or UTF-32, and drops any byte-order mark.
/// False if they are damaged; only the text before the damage is then left.
bool decode_wide_text(std::string& bytes);

/// The bytes themselves if they are UTF-8; otherwise they are taken for Windows-1252 or Latin-1.
std::string decode_narrow_text(const std::string& bytes);

using Words = std::vector<std::string>;

inline bool contains(const Words& words, const std::string& word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

inline void add_new(Words& words, const std::string& word) {
  if (!contains(words, word))
    words.push_back(word);
}

} // namespace nsfr
