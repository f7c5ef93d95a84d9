// A CSV file of numbers that grows during a run, and that a resumed run takes up again.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "nsfr/base/communicator.h"
#include "nsfr/output/files/files.h"

namespace nsfr {

/// For one rank. The file only ever holds whole rows.
class TableFile {
public:
  /// With `keep_until`, goes on after the existing rows whose first number is at most that.
  /// Columns that only the earlier or only the later rows have are "nan" in the others.
  TableFile(const std::filesystem::path& path, const std::vector<std::string>& columns,
            std::optional<double> keep_until);

  /// Waits in memory until flush(), so it cannot fail.
  void add(const std::vector<double>& row);
  void flush();
  void sync() { file_->sync(); }

private:
  std::uint64_t take_up(const std::filesystem::path& path, const std::vector<std::string>& fields,
                        double keep_until);

  std::optional<OutputFile> file_;
  std::vector<int> sources_; ///< for each column of the file, its place in a row, or -1
  std::string pending_;
};

/// Collective. These columns of each row of such a file, with NaN for what it lacks.
std::vector<std::vector<double>> read_table(const std::filesystem::path& path,
                                            const std::vector<std::string>& columns,
                                            const Communicator& communicator);

} // namespace nsfr
