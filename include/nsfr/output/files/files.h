// Writes files so that a failure is reported and leaves nothing half written, and reads them back.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "nsfr/base/communicator.h"
#include "nsfr/base/error.h"

namespace nsfr {

/// Status 4: "cannot write PATH: REASON. ..."
Error write_error(const std::filesystem::path& path, const std::string& reason);

/// Where a file is written before it takes its name.
std::filesystem::path partial_path(const std::filesystem::path& path);

/// These two give false if they fail, and errno says why.
bool write_fully(int descriptor, std::uint64_t offset, std::string_view bytes);
bool flush_to_disk(int descriptor);

/// A file open for writing. Every failure throws a write_error().
class OutputFile {
public:
  /// Keeps the first `keep` bytes of an existing file and goes on after them.
  explicit OutputFile(std::filesystem::path path, std::uint64_t keep = 0);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Appends all of `bytes` or none.
  void write(std::string_view bytes);
  /// The same, but over `tail`, which the file ends with and which is not longer than `bytes`.
  void replace_tail(std::string_view tail, std::string_view bytes);
  /// Waits until the disk has the file.
  void sync();
  /// Some network file systems report a failed write only now.
  void close();
  std::uint64_t size() const { return size_; }

private:
  std::filesystem::path path_;
  int descriptor_ = -1;
  std::uint64_t size_ = 0;
};

/// Renames partial_path(path) to `path`.
void publish(const std::filesystem::path& path);

/// Waits until the disk has a file that was written and closed before, if it is still there.
void sync_file(const std::filesystem::path& path);
/// Makes the names of its files last through a power cut.
void sync_directory(const std::filesystem::path& directory);

/// Readers see the old file or the new one, never a part. Not even a power cut loses both.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Collective: the root reads, so that all ranks see the same. Empty if there is no such file.
std::string read_back(const std::filesystem::path& path, const Communicator& communicator);

} // namespace nsfr
