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
  const auto start = static_cast<off_t>(size_ - tail.size());
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = ::pwrite(descriptor_, bytes.data() + done, bytes.size() - done,
                                   start + static_cast<off_t>(done));
    if (count > 0) {
      done += count;
    } else if (errno != EINTR) {
      const int reason = errno;
      // Putting the file back as it was needs no new space.
      std::ignore = ::ftruncate(descriptor_, static_cast<off_t>(size_));
      std::ignore = ::pwrite(descriptor_, tail.data(), tail.size(), start);
      throw write_error(path_, std::strerror(reason));
    }
  }
  size_ = start + bytes.size();
}

void OutputFile::sync() {
  if (::fsync(descriptor_) != 0 && errno != EINVAL)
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
    file.close();
    publish(path);
  } catch (const Error&) {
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
