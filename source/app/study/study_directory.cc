// What a study does with the earlier output in its directory.
#include <algorithm>

#include "nsfr/app/simulation/earlier_output.h"
#include "nsfr/app/study/study.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

namespace fs = std::filesystem;

std::string on_one_line(const std::string& settings) {
  return settings.empty() ? "nothing varied"
                          : replace_all(settings.substr(0, settings.size() - 1), "\n", "; ");
}

bool is_same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return fs::equivalent(a, b, ignored);
}

} // namespace

std::string Study::varied_settings(int member) const {
  std::vector<std::string> keys = report_.plan.varied_keys();
  std::sort(keys.begin(), keys.end());
  std::string text;
  for (const std::string& key : keys)
    text += key + " = " + report_.rows[member].settings.at(fold(key)) + "\n";
  return text;
}

bool Study::makes_run(int member) const {
  return member < report_.plan.size() && !report_.plan.skips(member);
}

void Study::check_resumable(int member, const fs::path& path) const {
  const std::optional<std::string> earlier = read_varied_settings(path, communicator_);
  if (earlier != varied_settings(member))
    throw input_error({path.string(), 0, ""},
                      "these checkpoints are of a run " +
                          (earlier ? "with " + on_one_line(*earlier) : "outside any study") +
                          ", but this run of the study has " + on_one_line(varied_settings(member)),
                      "Resume with the earlier values in their order, start again with "
                      "--overwrite instead, or choose another directory with --output");
}

bool Study::check_earlier_output(const RunOptions& options) const {
  std::vector<fs::path> replaced;
  if (has_checkpoints(options.directory, communicator_)) {
    if (!options.overwrite)
      throw checkpoints_in_the_way(options.directory, "an earlier single run",
                                   "that run's command and --resume");
    replaced.push_back(options.directory);
  }
  std::set<int> members;
  for (const int member : list_members(options.directory, communicator_))
    members.insert(member);
  for (int member = 0; member < report_.plan.size(); ++member)
    if (makes_run(member))
      members.insert(member);

  bool resumes = false;
  for (const int member : members) {
    const fs::path path = options.directory / member_name(member);
    if (!has_checkpoints(path, communicator_))
      continue;
    replaced.push_back(path);
    if (!options.resume && !options.overwrite)
      throw checkpoints_in_the_way(options.directory, "an earlier study, in " + member_name(member),
                                   "--resume");
    if (options.resume && makes_run(member)) {
      check_resumable(member, path);
      resumes = true;
    }
  }

  for (const auto& [start, origin] : initial_checkpoints_)
    for (const fs::path& path : replaced)
      if (std::error_code ignored; communicator_.any(
              is_same_file(is_directory(start, ignored) ? start : start.parent_path(), path)))
        throw input_error(origin, "the study would delete this checkpoint with the earlier output",
                          "Choose another directory with --output");
  return resumes;
}

void Study::remove_earlier_output(RunDirectory& directory, const RunOptions& options) const {
  const bool resumes = check_earlier_output(options);
  directory.claim("study.csv"); // a foreign one is better found before anything is deleted
  remove_checkpoints(directory, communicator_);
  // A resumed run may yet refuse its checkpoint, so the table stays until there is a new one.
  directory.clear([&](const std::string& name) {
    return (resumes && name == "study.csv") ||
           std::any_of(case_files_.begin(), case_files_.end(), [&](const std::string& file) {
             return is_same_file(file, directory.path() / name);
           });
  });
  for (const int member : list_members(options.directory, communicator_)) {
    const fs::path path = options.directory / member_name(member);
    const bool stays =
        options.resume && (makes_run(member) || has_checkpoints(path, communicator_));
    if (!stays)
      remove_member(path, communicator_);
  }
}

} // namespace nsfr
