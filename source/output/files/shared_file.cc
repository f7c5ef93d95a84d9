#include "nsfr/output/files/shared_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "nsfr/output/files/files.h"

namespace nsfr {
namespace {

/// Finds a full disk before MPI-IO does, which would not say why and would print on every rank.
void reserve(const std::filesystem::path& path, std::uint64_t offset, std::uint64_t bytes) {
  const int descriptor = ::open(partial_path(path).c_str(), O_WRONLY | O_CLOEXEC);
  const bool failed = descriptor < 0 || ::fallocate(descriptor, 0, static_cast<off_t>(offset),
                                                    static_cast<off_t>(bytes)) != 0;
  const int reason = errno;
  if (descriptor >= 0)
    ::close(descriptor);
  if (failed && (reason == ENOSPC || reason == EDQUOT || reason == EFBIG))
    throw write_error(path, std::strerror(reason));
}

} // namespace

SharedFile::SharedFile(std::filesystem::path path, const Communicator& communicator)
    : path_(std::move(path)), communicator_(communicator) {
  // We use no shared file pointer, and Open MPI's ways to provide one leave lock files behind a
  // killed run and overflow a buffer on long paths.
  ::setenv("OMPI_MCA_sharedfp", "^lockedfile,sm", 0);
  communicator_.on_root([&] { OutputFile(partial_path(path_)).close(); });
  const int result = MPI_File_open(communicator_.handle(), partial_path(path_).c_str(),
                                   MPI_MODE_WRONLY, MPI_INFO_NULL, &file_);
  try {
    communicator_.fail_together([&] { check(result); });
  } catch (const Error&) {
    discard();
    throw;
  }
}

SharedFile::~SharedFile() {
  if (file_ != MPI_FILE_NULL)
    MPI_File_close(&file_);
  discard();
}

void SharedFile::discard() {
  if (communicator_.is_root())
    ::unlink(partial_path(path_).c_str());
}

void SharedFile::check(int mpi_result) const {
  if (mpi_result == MPI_SUCCESS)
    return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(mpi_result, text.data(), &length);
  throw write_error(path_, text.data());
}

void SharedFile::grow(std::uint64_t bytes) {
  communicator_.on_root([&] {
    if (bytes > 0)
      reserve(path_, size_, bytes);
  });
  size_ += bytes;
}

void SharedFile::write_at(std::uint64_t offset, std::string_view bytes) {
  constexpr std::size_t largest_write = std::size_t{1} << 30; // MPI counts in int
  for (std::size_t done = 0; done < bytes.size(); done += largest_write) {
    const std::string_view part = bytes.substr(done, largest_write);
    const auto size = static_cast<int>(part.size());
    MPI_Status status{};
    int written = 0;
    errno = 0;
    const int result = MPI_File_write_at(file_, static_cast<MPI_Offset>(offset + done), part.data(),
                                         size, MPI_BYTE, &status);
    const int reason = errno;
    check(result);
    MPI_Get_count(&status, MPI_BYTE, &written);
    if (written != size)
      throw write_error(path_, reason == 0 ? "only a part was written" : std::strerror(reason));
  }
}

void SharedFile::append(std::string_view bytes) {
  const std::uint64_t own = bytes.size();
  std::uint64_t up_to_own = 0;
  std::uint64_t total = 0;
  MPI_Scan(&own, &up_to_own, 1, MPI_UINT64_T, MPI_SUM, communicator_.handle());
  MPI_Allreduce(&own, &total, 1, MPI_UINT64_T, MPI_SUM, communicator_.handle());
  const std::uint64_t offset = size_ + up_to_own - own;
  grow(total);
  communicator_.fail_together([&] { write_at(offset, bytes); });
}

void SharedFile::sync() {
  const int result = MPI_File_sync(file_);
  communicator_.fail_together([&] { check(result); });
}

void SharedFile::commit() {
  const int result = MPI_File_close(&file_);
  communicator_.fail_together([&] { check(result); });
  communicator_.on_root([&] { publish(path_); });
}

} // namespace nsfr
