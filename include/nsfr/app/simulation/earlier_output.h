// What an earlier run or study left in an output directory. A call that takes a communicator
// is collective.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "nsfr/base/error.h"
#include "nsfr/output/files/run_directory.h"

namespace nsfr {

/// "run_001" for the first member of a study.
std::string member_name(int member);

/// The file that marks a member's directory, and says which member it is.
constexpr const char* varied_settings_name = "varied.txt";
/// Its text; empty if the directory is not a member's.
std::optional<std::string> read_varied_settings(const std::filesystem::path& directory,
                                                const Communicator& communicator);

/// The members that a study left here, in order.
std::vector<int> list_members(const std::filesystem::path& directory,
                              const Communicator& communicator);
bool has_checkpoints(const std::filesystem::path& directory, const Communicator& communicator);

/// Refuses to delete the checkpoints of `owner`. `way_on` says how to resume from them instead.
Error checkpoints_in_the_way(const std::filesystem::path& directory, const std::string& owner,
                             const std::string& way_on);

/// Call before RunDirectory::clear(): were the process killed within that, a checkpoint could be
/// left without its history.
void remove_checkpoints(RunDirectory& directory, const Communicator& communicator);
/// Deletes what a member wrote, and its directory unless that holds other files.
void remove_member(const std::filesystem::path& directory, const Communicator& communicator);

} // namespace nsfr
