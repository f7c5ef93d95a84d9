// One file that all ranks write at once, through MPI-IO.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "nsfr/base/communicator.h"

namespace nsfr {

/// The file takes its name only when it is whole. All but write_at() is collective, and every
/// rank throws the same write_error().
class SharedFile {
public:
  SharedFile(std::filesystem::path path, const Communicator& communicator);
  /// Removes the file unless it was committed.
  ~SharedFile();
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;

  /// Makes the file longer, for write_at() to fill.
  void grow(std::uint64_t bytes);
  /// Throws on this rank alone.
  void write_at(std::uint64_t offset, std::string_view bytes);
  /// Adds every rank's bytes, in the order of the ranks.
  void append(std::string_view bytes);
  /// Waits until the disk has the file.
  void sync();
  void commit();

private:
  void check(int mpi_result) const;
  void discard();

  std::filesystem::path path_;
  Communicator communicator_;
  MPI_File file_ = MPI_FILE_NULL;
  std::uint64_t size_ = 0;
};

} // namespace nsfr
