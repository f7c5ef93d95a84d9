#include "nsfr/app/input/text_file.h"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

/// Returns what went wrong, if anything did.
std::string read_locally(const std::filesystem::path& path, std::string& bytes) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    return "it is a directory";
  std::ifstream file(path, std::ios::binary);
  if (!file)
    return std::strerror(errno);
  std::string block(std::size_t{1} << 16, '\0');
  while (file && bytes.size() <= max_text_bytes) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    bytes.append(block, 0, file.gcount());
  }
  return file.bad() ? "the read failed" : "";
}

} // namespace

std::vector<std::string> decode_lines(std::string bytes) {
  if (!decode_wide_text(bytes) || bytes.find('\0') != std::string::npos)
    throw InputFault("this is not a text file, or it is damaged", "Save it as plain text in UTF-8");
  // Line by line, since a file that two editors have saved may mix encodings.
  std::istringstream text(replace_all(replace_all(std::move(bytes), "\r\n", "\n"), "\r", "\n"));
  std::vector<std::string> lines;
  for (std::string line; std::getline(text, line);)
    lines.push_back(line.empty() ? line : plain_text(decode_narrow_text(line)));
  return lines;
}

std::string read_bytes(const std::filesystem::path& path, const Communicator& communicator) {
  std::string bytes;
  std::string failure = communicator.is_root() ? read_locally(path, bytes) : "";
  communicator.broadcast(failure);
  if (!failure.empty())
    throw InputFault("cannot read '" + path.string() + "': " + failure,
                     "Check the path and its permissions");
  communicator.broadcast(bytes);
  if (bytes.size() > max_text_bytes)
    throw InputFault("'" + path.string() + "' is larger than the limit of " +
                         std::to_string(max_text_bytes >> 20) + " MB",
                     "Check that it is the file you mean");
  return bytes;
}

} // namespace nsfr
