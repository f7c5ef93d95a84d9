// An output directory: who may write to it, and which of its files are ours.
#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>

#include "nsfr/base/communicator.h"

namespace nsfr {

/// A manifest in the directory lists the files that runs have written, so that no other file is
/// ever replaced or deleted. A lock on it keeps a second run out, and ends with the process.
/// Every call but path() is collective, and every rank throws the same Error.
class RunDirectory {
public:
  /// Makes the directory if need be.
  RunDirectory(std::filesystem::path path, const Communicator& communicator);
  ~RunDirectory();
  RunDirectory(const RunDirectory&) = delete;
  RunDirectory& operator=(const RunDirectory&) = delete;

  const std::filesystem::path& path() const { return path_; }

  /// Fails unless every rank sees this same directory, as a SharedFile needs.
  void require_shared() const;

  /// Whether there is a file of this name that no run wrote.
  bool is_foreign(const std::string& name) const;
  /// Lists a file before it is written, and gives its path. Refuses the name of a foreign file.
  std::filesystem::path claim(const std::string& name);
  /// Lists a file that is known to be a run's, such as a checkpoint that was copied here.
  void adopt(const std::string& name);
  /// Claims a file and writes it whole.
  void write(const std::string& name, const std::string& content);
  /// Waits until the disk has the manifest, the names of all files, and what write() wrote.
  void sync();

  /// Deletes the listed files whose names are `selected`.
  void remove(const std::function<bool(const std::string&)>& selected);
  /// Deletes all listed files, but for those that are `kept`.
  void clear(const std::function<bool(const std::string&)>& kept = nullptr);
  /// Deletes the manifest too, and the directory if that leaves it empty. No call may follow.
  void dissolve();

private:
  void lock_manifest();
  void read_manifest();

  std::filesystem::path path_;
  Communicator communicator_;
  int manifest_ = -1; ///< a file descriptor; this and the names are on the root rank only
  std::set<std::string> names_;
  std::set<std::string> unsynced_;
};

} // namespace nsfr
