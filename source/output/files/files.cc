#include "nsfr/output/files/files.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <iterator>
#include <tuple>
#include <utility>

namespace nsfr {

Error write_error(const std::filesystem::path& path, const std::string& reason) {
  return {ExitStatus::no_resources,
          "cannot write " + path.string() + ": " + reason +
              ". Check the free space, quota and permissions, or choose another directory with "
              "--output."};
}

std::filesystem::path partial_path(const std::filesystem::path& path) {
  return path.string() + ".partial";
}

bool write_fully(int descriptor, std::uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        ::pwrite(descriptor, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count > 0) {
      offset += count;
      bytes.remove_prefix(count);
    } else if (count == 0) {
      errno = ENOSPC;
      return false;
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool flush_to_disk(int descriptor) {
  return ::fsync(descriptor) == 0 || errno == EINVAL; // not every file system can
}

OutputFile::OutputFile(std::filesystem::path path, std::uint64_t keep)
    : path_(std::move(path)), size_(keep) {
  descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0)
    throw write_error(path_, std::strerror(errno));
  if (::ftruncate(descriptor_, static_cast<off_t>(keep)) != 0) {
    const int reason = errno;
    ::close(descriptor_);
    throw write_error(path_, std::strerror(reason));
  }
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0)
    ::close(descriptor_);
}

void OutputFile::write(std::string_view bytes) {
  replace_tail({}, bytes);
}

void OutputFile::replace_tail(std::string_view tail, std::string_view bytes) {
  const std::uint64_t start = size_ - tail.size();
  if (!write_fully(descriptor_, start, bytes)) {
    const int reason = errno;
    // Putting the file back as it was needs no new space.
    std::ignore = ::ftruncate(descriptor_, static_cast<off_t>(size_));
    write_fully(descriptor_, start, tail);
    throw write_error(path_, std::strerror(reason));
  }
  size_ = start + bytes.size();
}

void OutputFile::sync() {
  if (!flush_to_disk(descriptor_))
    throw write_error(path_, std::strerror(errno));
}

void OutputFile::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0)
    throw write_error(path_, std::strerror(errno));
}

void publish(const std::filesystem::path& path) {
  if (::rename(partial_path(path).c_str(), path.c_str()) != 0)
    throw write_error(path, std::strerror(errno));
}

void sync_file(const std::filesystem::path& path) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0)
    return;
  const bool flushed = flush_to_disk(descriptor);
  const int reason = errno;
  ::close(descriptor);
  if (!flushed)
    throw write_error(path, std::strerror(reason));
}

void sync_directory(const std::filesystem::path& directory) {
  // Not every file system can, and the files are whole either way.
  const int descriptor = ::open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor >= 0) {
    ::fsync(descriptor);
    ::close(descriptor);
  }
}

void write_file(const std::filesystem::path& path, std::string_view content) {
  OutputFile file(partial_path(path));
  try {
    file.write(content);
    if (::access(path.c_str(), F_OK) == 0)
      file.sync();
    file.close();
    publish(path);
  } catch (...) {
    ::unlink(partial_path(path).c_str());
    throw;
  }
}

std::string read_back(const std::filesystem::path& path, const Communicator& communicator) {
  std::string text;
  if (communicator.is_root()) {
    std::ifstream file(path, std::ios::binary);
    text.assign(std::istreambuf_iterator<char>(file), {});
  }
  communicator.broadcast(text);
  return text;
}

} // namespace nsfr
