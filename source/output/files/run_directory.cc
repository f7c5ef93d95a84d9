#include "nsfr/output/files/run_directory.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <sstream>
#include <thread>
#include <tuple>
#include <utility>

#include "nsfr/base/text.h"
#include "nsfr/output/files/files.h"
#include "nsfr/output/files/shared_file.h"

namespace nsfr {
namespace {

constexpr const char* manifest_name = "nsfr-files.txt";
constexpr std::string_view manifest_title =
    "# The files that nsfr wrote here. A new run deletes these, and no others.\n";

Error in_the_way(const std::filesystem::path& path) {
  return {ExitStatus::no_resources,
          "cannot write " + path.string() +
              ": a file of that name is there, and nsfr did not write it. Move it away, or choose "
              "another directory with --output."};
}

void append(int descriptor, std::string_view text, const std::filesystem::path& path) {
  const off_t size = ::lseek(descriptor, 0, SEEK_END);
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor, text.data(), text.size());
    if (count < 0) {
      const int reason = errno;
      std::ignore = ::ftruncate(descriptor, size);
      throw write_error(path, std::strerror(reason));
    }
    text.remove_prefix(count);
  }
}

} // namespace

RunDirectory::RunDirectory(std::filesystem::path path, const Communicator& communicator)
    : path_(std::move(path)), communicator_(communicator) {
  try {
    communicator_.on_root([&] {
      std::error_code error;
      std::filesystem::create_directories(path_, error);
      if (error)
        throw write_error(path_, error.message());
      lock_manifest();
      read_manifest();
      ::unlink(partial_path(path_ / manifest_name).c_str()); // of a kill in require_shared()
    });
  } catch (...) {
    if (manifest_ >= 0)
      ::close(manifest_);
    throw;
  }
}

RunDirectory::~RunDirectory() {
  if (manifest_ >= 0)
    ::close(manifest_);
}

void RunDirectory::lock_manifest() {
  const std::filesystem::path path = path_ / manifest_name;
  manifest_ = ::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (manifest_ < 0)
    throw write_error(path, std::strerror(errno));
  // The ranks of a job that was just killed may need a moment to go. A file system without locks
  // fails in another way, and then the run goes on unguarded.
  for (int attempt = 0; ::flock(manifest_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
       ++attempt) {
    if (attempt == 10)
      throw input_error({path_.string(), 0, ""}, "another run is using this directory",
                        "Wait for it to end, or choose another directory with --output");
    std::this_thread::sleep_for(std::chrono::milliseconds(30));
  }
}

void RunDirectory::read_manifest() {
  // Through the locked descriptor: on NFS, closing another one would release the lock.
  std::string text;
  std::array<char, 4096> block{};
  for (ssize_t count = 0; (count = ::read(manifest_, block.data(), block.size())) > 0;)
    text.append(block.data(), count);
  if (text.empty())
    append(manifest_, manifest_title, path_ / manifest_name);
  else if (!starts_with(text, manifest_title))
    throw in_the_way(path_ / manifest_name);
  std::istringstream lines(text);
  for (std::string name; std::getline(lines, name);)
    if (!name.empty() && name[0] != '#' && name.find('/') == std::string::npos)
      names_.insert(name);
}

void RunDirectory::require_shared() const {
  if (communicator_.size() > 1)
    const SharedFile never_committed(path_ / manifest_name, communicator_);
}

bool RunDirectory::is_foreign(const std::string& name) const {
  std::error_code ignored;
  return communicator_.any(communicator_.is_root() && names_.count(name) == 0 &&
                           exists(symlink_status(path_ / name, ignored)));
}

std::filesystem::path RunDirectory::claim(const std::string& name) {
  for (const std::string& taken : {name, partial_path(name).string()})
    if (!communicator_.any(names_.count(name) > 0) && is_foreign(taken))
      throw in_the_way(path_ / taken);
  adopt(name);
  return path_ / name;
}

void RunDirectory::adopt(const std::string& name) {
  communicator_.on_root([&] {
    if (names_.insert(name).second)
      append(manifest_, name + "\n", path_ / manifest_name);
  });
}

void RunDirectory::write(const std::string& name, const std::string& content) {
  const std::filesystem::path path = claim(name);
  communicator_.on_root([&] {
    write_file(path, content);
    unsynced_.insert(name);
  });
}

void RunDirectory::sync() {
  communicator_.on_root([&] {
    for (const std::string& name : std::exchange(unsynced_, {}))
      sync_file(path_ / name);
    if (!flush_to_disk(manifest_))
      throw write_error(path_ / manifest_name, std::strerror(errno));
    sync_directory(path_);
    sync_directory(path_ / "..");
  });
}

void RunDirectory::remove(const std::function<bool(const std::string&)>& selected) {
  communicator_.on_root([&] {
    // The manifest keeps the names: it only ever grows during a run, so a kill cannot spoil it.
    for (auto name = names_.begin(); name != names_.end();) {
      if (!selected(*name)) {
        ++name;
        continue;
      }
      for (const auto& path : {path_ / *name, partial_path(path_ / *name)})
        if (::unlink(path.c_str()) != 0 && errno != ENOENT)
          throw write_error(path, std::strerror(errno));
      name = names_.erase(name);
    }
  });
}

void RunDirectory::clear(const std::function<bool(const std::string&)>& kept) {
  remove([&](const std::string& name) { return !kept || !kept(name); });
  communicator_.on_root([&] {
    if (::ftruncate(manifest_, manifest_title.size()) != 0)
      throw write_error(path_ / manifest_name, std::strerror(errno));
    for (const std::string& name : names_)
      append(manifest_, name + "\n", path_ / manifest_name);
  });
}

void RunDirectory::dissolve() {
  clear();
  communicator_.on_root([&] {
    ::unlink((path_ / manifest_name).c_str());
    ::close(std::exchange(manifest_, -1));
    ::rmdir(path_.c_str());
  });
}

} // namespace nsfr
