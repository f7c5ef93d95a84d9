// The checkpoint format; doc/outputs.md describes it byte by byte.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "nsfr/mesh/forest/cell_records.h"

namespace nsfr {

constexpr std::uint32_t checkpoint_version = 2;

/// Named values as text, in groups.
using Facts = std::map<std::string, std::string>;
using CheckpointHeader = std::map<std::string, Facts>;

/// Collective. Each cell's `values_of` has `values_per_cell` numbers.
void write_checkpoint_file(const std::filesystem::path& path, const Mesh& mesh,
                           CheckpointHeader header, std::size_t values_per_cell,
                           const std::function<std::vector<double>(int cell)>& values_of);

/// Where a file is damaged, a collective call throws an Error that says only how.
class CheckpointFile {
public:
  /// Collective. Checks the header and the file's length.
  CheckpointFile(std::filesystem::path path, const Communicator& communicator);

  const std::filesystem::path& path() const { return path_; }
  /// Of a later version than checkpoint_version, nothing else can be read.
  std::uint32_t version() const { return version_; }
  /// Empty if the header lacks it.
  const Facts& facts(const std::string& group) const;
  /// 0 if the header lacks it.
  double number(const std::string& group, const std::string& name) const;
  std::size_t values_per_cell() const { return values_per_cell_; }

  /// Collective. Each rank reads and checks one stretch of the records, whatever cells it has.
  CellRecords read_records(const Communicator& communicator);

private:
  std::string read_start();
  void parse(const std::string& start);
  /// Version 1 has no ids. Its records come in their order.
  std::size_t id_size() const { return version_ == 1 ? 0 : sizeof(CellId); }

  std::filesystem::path path_;
  std::ifstream in_;
  std::uint32_t version_ = 0;
  std::uint32_t header_checksum_ = 0;
  CheckpointHeader header_;
  std::uint64_t first_record_ = 0;
  std::size_t values_per_cell_ = 0;
};

} // namespace nsfr
