// Reads a text file in whatever encoding an editor saved it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "nsfr/base/communicator.h"
#include "nsfr/base/error.h"

namespace nsfr {

constexpr std::size_t max_text_bytes = std::size_t{4} << 20;

/// The lines of UTF-8, UTF-16, UTF-32 or Windows-1252 text with any line ending, as plain_text().
/// Throws InputFault if the bytes are not text.
std::vector<std::string> decode_lines(std::string bytes);

/// Collective: the root reads, so that all ranks see the same. Throws InputFault on every rank.
std::string read_bytes(const std::filesystem::path& path, const Communicator& communicator);

} // namespace nsfr
