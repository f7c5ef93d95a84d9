#include "nsfr/app/simulation/earlier_output.h"

#include "nsfr/output/checkpoint/checkpoint.h"
#include "nsfr/output/files/file_names.h"
#include "nsfr/output/files/files.h"

namespace nsfr {
namespace {

namespace fs = std::filesystem;

constexpr NamePattern member_names{"run_", 3, ""};

bool is_member(const fs::path& directory, const Communicator& communicator) {
  std::error_code ignored;
  return communicator.any(communicator.is_root() &&
                          is_regular_file(directory / varied_settings_name, ignored));
}

} // namespace

std::string member_name(int member) {
  return numbered_name(member_names, member + 1);
}

std::optional<std::string> read_varied_settings(const fs::path& directory,
                                                const Communicator& communicator) {
  if (!is_member(directory, communicator))
    return {};
  return read_back(directory / varied_settings_name, communicator);
}

std::vector<int> list_members(const fs::path& directory, const Communicator& communicator) {
  std::vector<int> members;
  for (const std::uint64_t number : numbers_in_directory(member_names, directory, communicator))
    if (number > 0 && number < 1'000'000 &&
        is_member(directory / numbered_name(member_names, number), communicator))
      members.push_back(static_cast<int>(number) - 1);
  return members;
}

bool has_checkpoints(const fs::path& directory, const Communicator& communicator) {
  return !list_checkpoints(directory, communicator).empty();
}

Error checkpoints_in_the_way(const fs::path& directory, const std::string& owner,
                             const std::string& way_on) {
  return input_error({directory.string(), 0, ""},
                     "this directory holds the checkpoints of " + owner,
                     "Go on from them with " + way_on +
                         ", delete them with --overwrite, or choose another directory with "
                         "--output");
}

void remove_checkpoints(RunDirectory& directory, const Communicator& communicator) {
  for (const fs::path& checkpoint : list_checkpoints(directory.path(), communicator))
    directory.adopt(checkpoint.filename());
  directory.remove(is_checkpoint_name);
}

void remove_member(const fs::path& directory, const Communicator& communicator) {
  RunDirectory member(directory, communicator);
  remove_checkpoints(member, communicator);
  member.dissolve();
}

} // namespace nsfr
