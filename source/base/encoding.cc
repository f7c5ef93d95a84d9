#include "nsfr/base/text.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>

namespace nsfr {
namespace {

using namespace std::string_view_literals;

/// Converts as many of the bytes as it can, and says whether that was all.
bool convert_to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    return false;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  bytes = std::move(text);
  return in_left == 0;
}

/// Null if a character can be one byte.
const char* wide_encoding(const std::string& bytes) {
  if (starts_with(bytes, "\xFF\xFE\0\0"sv) || starts_with(bytes, "\0\0\xFE\xFF"sv))
    return "UTF-32";
  if (starts_with(bytes, "\xFF\xFE") || starts_with(bytes, "\xFE\xFF"))
    return "UTF-16";
  // With no byte-order mark, the zero half of the first character gives UTF-16 away.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  return nullptr;
}

} // namespace

bool decode_wide_text(std::string& bytes) {
  const char* encoding = wide_encoding(bytes);
  const bool whole = encoding == nullptr || convert_to_utf8(bytes, encoding);
  if (const std::string_view mark = "\uFEFF"; starts_with(bytes, mark))
    bytes.erase(0, mark.size());
  return whole;
}

std::string decode_narrow_text(const std::string& bytes) {
  if (std::any_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c >= 0x80; }))
    for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"})
      if (std::string text = bytes; convert_to_utf8(text, encoding))
        return text;
  return bytes;
}

} // namespace nsfr
