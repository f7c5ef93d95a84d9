// Files for tests.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <string>

#include "nsfr/base/communicator.h"

namespace nsfr {

/// A new directory that all ranks share, and that goes with this object.
class Scratch {
public:
  explicit Scratch(MPI_Comm handle = MPI_COMM_SELF) : communicator_(handle) {
    std::string name = canonical(std::filesystem::temp_directory_path()) / "nsfr-XXXXXX";
    if (communicator_.is_root() && mkdtemp(name.data()) == nullptr)
      std::abort();
    communicator_.broadcast(name);
    path_ = name;
  }
  ~Scratch() {
    MPI_Barrier(communicator_.handle());
    std::error_code ignored;
    if (communicator_.is_root())
      remove_all(path_, ignored);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

private:
  Communicator communicator_;
  std::filesystem::path path_;
};

inline std::string content_of(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

inline std::set<std::string> names_in(const std::filesystem::path& directory) {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(directory))
    names.insert(entry.path().filename());
  return names;
}

} // namespace nsfr
