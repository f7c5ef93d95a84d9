// One file that all ranks write at once, each its own bytes.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "nsfr/base/communicator.h"

namespace nsfr {

/// The file takes its name only when the disk has all of it. The constructor, append() and commit()
/// are collective, and every rank throws the same Error.
///
/// It does without MPI-IO, whose open and close never return unless all ranks get through them.
class SharedFile {
public:
  /// Fails unless `path` is the same file on every rank.
  SharedFile(std::filesystem::path path, const Communicator& communicator);
  /// Removes the file unless it was committed. It waits for no other rank.
  ~SharedFile();
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;

  /// Makes room at the end, for write_at() to fill, and gives its offset. All ranks must do alike.
  std::uint64_t grow(std::uint64_t bytes);
  /// Throws on this rank alone.
  void write_at(std::uint64_t offset, std::string_view bytes);
  /// Adds the root's bytes.
  void append(std::string_view bytes);
  void commit();

private:
  void create();
  void join(const std::string& mark);
  void lock(short kind, std::uint64_t offset, std::uint64_t bytes);
  void discard();
  void require(bool succeeded) const;

  std::filesystem::path path_;
  std::filesystem::path partial_;
  Communicator communicator_;
  int descriptor_ = -1;
  bool needs_locks_ = false;
  std::uint64_t size_ = 0;
};

} // namespace nsfr
