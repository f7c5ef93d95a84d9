#include "nsfr/output/files/json.h"

#include <cmath>

#include "nsfr/base/text.h"
#include "nsfr/output/files/csv.h"

namespace nsfr {
namespace {

/// The length of the UTF-8 character of two bytes or more at `start`; 0 if there is none.
std::size_t multibyte_length(const std::string& text, std::size_t start) {
  const auto byte = [&](std::size_t i) -> unsigned {
    return start + i < text.size() ? static_cast<unsigned char>(text[start + i]) : 0;
  };
  if (byte(0) < 0xc2 || byte(0) > 0xf4)
    return 0;
  const std::size_t length = byte(0) < 0xe0 ? 2 : byte(0) < 0xf0 ? 3 : 4;
  unsigned code = byte(0) & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0) != 0x80)
      return 0;
    code = code << 6 | (byte(i) & 0x3f);
  }
  const unsigned least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return code >= least && code <= 0x10ffff && !surrogate ? length : 0;
}

/// A file's name need not be UTF-8, but JSON must be: stray bytes are taken for Latin-1.
std::string json_string(const std::string& text) {
  const char* const digits = "0123456789abcdef";
  std::string result = "\"";
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (const std::size_t length = multibyte_length(text, i); length > 0) {
      result.append(text, i, length);
      i += length - 1;
    } else if (byte < 0x20 || byte >= 0x7f) {
      result += {'\\', 'u', '0', '0', digits[byte / 16], digits[byte % 16]};
    } else {
      if (byte == '"' || byte == '\\')
        result += '\\';
      result += text[i];
    }
  }
  return result + '"';
}

} // namespace

JsonObject& JsonObject::text(const std::string& name, const std::string& value) {
  members_.emplace_back(json_string(name), json_string(value));
  return *this;
}

JsonObject& JsonObject::number(const std::string& name, double value) {
  members_.emplace_back(json_string(name), std::isfinite(value) ? format_number(value) : "null");
  return *this;
}

JsonObject& JsonObject::count(const std::string& name, std::uint64_t value) {
  members_.emplace_back(json_string(name), std::to_string(value));
  return *this;
}

JsonObject& JsonObject::object(const std::string& name, const JsonObject& value) {
  std::string text = value.str();
  text.pop_back();
  members_.emplace_back(json_string(name), replace_all(text, "\n", "\n  "));
  return *this;
}

std::string JsonObject::str() const {
  std::string text = "{";
  for (const auto& [name, value] : members_)
    text.append(text.size() == 1 ? "\n  " : ",\n  ").append(name).append(": ").append(value);
  return text + "\n}\n";
}

} // namespace nsfr
