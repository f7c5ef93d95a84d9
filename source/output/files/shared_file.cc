#include "nsfr/output/files/shared_file.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstring>
#include <utility>

#include "nsfr/output/files/files.h"

namespace nsfr {
namespace {

/// A text that no earlier file holds.
std::string fresh_mark() {
  return std::to_string(std::chrono::system_clock::now().time_since_epoch().count()) + " " +
         std::to_string(::getpid());
}

Error not_shared(const std::filesystem::path& path, int rank) {
  return {ExitStatus::no_resources,
          "cannot write to " + path.parent_path().string() + ": rank " + std::to_string(rank) +
              " does not see the directory that rank 0 writes to. Choose one that all nodes "
              "share, and give its full path with --output."};
}

bool is_on_nfs(int descriptor) {
  struct statfs system {};
  return ::fstatfs(descriptor, &system) == 0 && system.f_type == NFS_SUPER_MAGIC;
}

} // namespace

SharedFile::SharedFile(std::filesystem::path path, const Communicator& communicator)
    : path_(std::move(path)), partial_(partial_path(path_)), communicator_(communicator) {
  try {
    create();
  } catch (...) {
    discard();
    throw;
  }
}

SharedFile::~SharedFile() {
  discard();
}

// A rank on another disk may find a file of the same name there, left by a killed run, and its
// bytes would be lost without a word. So each rank must find a mark that the root has just written.
void SharedFile::create() {
  const bool is_alone = communicator_.size() == 1;
  std::string mark = fresh_mark();
  communicator_.broadcast(mark);
  communicator_.on_root([&] {
    descriptor_ = ::open(partial_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    require(descriptor_ >= 0);
    if (!is_alone) {
      write_at(0, mark);
      require(::close(std::exchange(descriptor_, -1)) == 0); // only then do other nodes see it
    }
  });
  if (is_alone)
    return;
  communicator_.fail_together([&] { join(mark); });
  communicator_.on_root([&] { require(::ftruncate(descriptor_, 0) == 0); });
}

void SharedFile::join(const std::string& mark) {
  descriptor_ = ::open(partial_.c_str(), O_RDWR | O_CLOEXEC);
  if (descriptor_ < 0 && (errno == ENOENT || errno == ENOTDIR))
    throw not_shared(path_, communicator_.rank());
  require(descriptor_ >= 0);
  std::string found(mark.size(), '\0');
  require(::pread(descriptor_, found.data(), found.size(), 0) >= 0);
  if (found != mark)
    throw not_shared(path_, communicator_.rank());
  needs_locks_ = is_on_nfs(descriptor_);
}

void SharedFile::discard() {
  if (descriptor_ >= 0)
    ::close(std::exchange(descriptor_, -1));
  if (communicator_.is_root())
    ::unlink(partial_.c_str());
}

void SharedFile::require(bool succeeded) const {
  if (!succeeded)
    throw write_error(path_, std::strerror(errno));
}

std::uint64_t SharedFile::grow(std::uint64_t bytes) {
  return std::exchange(size_, size_ + bytes);
}

// Without a lock, an NFS client may send whole pages, and so undo another node's bytes in them.
// The ranks' ranges never overlap, so none waits for another.
void SharedFile::lock(short kind, std::uint64_t offset, std::uint64_t bytes) {
  if (!needs_locks_ || bytes == 0)
    return;
  struct flock range {};
  range.l_type = kind;
  range.l_whence = SEEK_SET;
  range.l_start = static_cast<off_t>(offset);
  range.l_len = static_cast<off_t>(bytes);
  while (::fcntl(descriptor_, F_SETLKW, &range) != 0)
    require(errno == EINTR);
}

void SharedFile::write_at(std::uint64_t offset, std::string_view bytes) {
  lock(F_WRLCK, offset, bytes.size());
  require(write_fully(descriptor_, offset, bytes));
  lock(F_UNLCK, offset, bytes.size());
}

void SharedFile::append(std::string_view bytes) {
  const double length = communicator_.sum(communicator_.is_root() ? bytes.size() : 0);
  const std::uint64_t offset = grow(static_cast<std::uint64_t>(length));
  communicator_.on_root([&] { write_at(offset, bytes); });
}

void SharedFile::commit() {
  // Every rank, as each node has a cache of its own.
  communicator_.fail_together([&] {
    require(flush_to_disk(descriptor_));
    require(::close(std::exchange(descriptor_, -1)) == 0);
  });
  communicator_.on_root([&] { publish(path_); });
}

} // namespace nsfr
