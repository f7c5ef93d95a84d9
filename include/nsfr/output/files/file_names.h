// The names of output files: numbered series, and names made from the user's text.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "nsfr/base/communicator.h"

namespace nsfr {

/// The names of a series of files, such as solution_00012.vtu.
struct NamePattern {
  const char* prefix;
  std::size_t n_digits; ///< at least
  const char* suffix;
};

std::string numbered_name(const NamePattern& pattern, std::uint64_t number);
/// Empty if the name is not of the series.
std::optional<std::uint64_t> number_in_name(const NamePattern& pattern, const std::string& name);
/// Collective. Those of the series that the directory holds, in rising order.
std::vector<std::uint64_t> numbers_in_directory(const NamePattern& pattern,
                                                const std::filesystem::path& directory,
                                                const Communicator& communicator);

/// A user's text as part of a file's name: what a shell or a file system could misread becomes
/// %XX, and a very long text is cut short and told from others by a checksum.
std::string file_name_part(const std::string& text);

} // namespace nsfr
