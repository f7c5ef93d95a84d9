// What a case file says, as text that no module has read yet.
//
// The syntax is deal.II's, but its ParameterHandler stops at the first fault, takes a repeated key
// silently, and knows one encoding and one letter case.
#pragma once

#include <filesystem>
#include <list>
#include <string>
#include <vector>

#include "nsfr/base/communicator.h"
#include "nsfr/base/parameters.h"

namespace nsfr {

struct Setting {
  std::string key;
  std::string value;
  Origin origin;
};

/// A subsection, or the whole file. Subsections of the same name are merged.
struct Block {
  std::string name;
  Origin origin;
  std::vector<Setting> settings;
  std::list<Block> blocks;

  /// Null if there is none.
  const Block* find(const std::string& block_name) const;
  /// Its own settings and those of its subsections, whose keys become "Subsection/Key".
  std::vector<Setting> flattened() const;
};

struct CaseFile {
  Block content;
  std::vector<Complaint> faults; ///< of syntax; the lines that have one are left out

  /// Sets "Section/Key", over what the file says.
  void override_with(const Setting& setting);
  /// Every subsection but Study, with the faults so far.
  Parameters parameters() const;
};

/// "Section/Key", without spaces round the slash.
std::string tidy_key(const std::string& key);
/// Splits "Section/Key=value" at the first '=' after a slash, since a label may hold one.
/// The key is empty if there is no such '='.
Setting split_assignment(const std::string& text, const Origin& origin);

/// Collective. Throws only if the file cannot be read at all or is past a limit.
CaseFile read_case_file(const std::filesystem::path& path, const Communicator& communicator);

} // namespace nsfr
