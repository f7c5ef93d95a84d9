#include "nsfr/output/files/file_names.h"

#include <zlib.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <cstring>
#include <iterator>
#include <sstream>

namespace nsfr {

std::string numbered_name(const NamePattern& pattern, std::uint64_t number) {
  std::string digits = std::to_string(number);
  if (digits.size() < pattern.n_digits)
    digits.insert(0, pattern.n_digits - digits.size(), '0');
  return pattern.prefix + digits + pattern.suffix;
}

std::optional<std::uint64_t> number_in_name(const NamePattern& pattern, const std::string& name) {
  const std::size_t start = std::strlen(pattern.prefix);
  if (name.size() <= start)
    return {};
  const std::uint64_t number = std::strtoull(name.c_str() + start, nullptr, 10);
  return name == numbered_name(pattern, number) ? std::optional(number) : std::nullopt;
}

std::vector<std::uint64_t> numbers_in_directory(const NamePattern& pattern,
                                                const std::filesystem::path& directory,
                                                const Communicator& communicator) {
  std::string listed; // one rank looks, so that all see the same
  std::error_code error;
  if (communicator.is_root())
    for (std::filesystem::directory_iterator entry(directory, error), end; !error && entry != end;
         entry.increment(error))
      if (const auto number = number_in_name(pattern, entry->path().filename()))
        listed += std::to_string(*number) + " ";
  communicator.broadcast(listed);

  std::istringstream text(listed);
  std::vector<std::uint64_t> numbers(std::istream_iterator<std::uint64_t>{text}, {});
  std::sort(numbers.begin(), numbers.end());
  return numbers;
}

std::string file_name_part(const std::string& text) {
  constexpr std::size_t longest = 120;
  const char* const digits = "0123456789ABCDEF";
  std::string part;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool continues_character = (byte & 0xc0) == 0x80;
    if (part.size() >= (continues_character ? longest + 3 : longest))
      return part + "_" +
             std::to_string(crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size()));
    if (byte >= 0x80 || std::isalnum(byte) != 0 || c == '-' || c == '+' || c == '_' || c == '.')
      part += c;
    else
      part += {'%', digits[byte / 16], digits[byte % 16]};
  }
  return part;
}

} // namespace nsfr
