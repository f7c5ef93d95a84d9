// Which runs a study makes: the Study section and --vary.
#pragma once

#include <string>
#include <vector>

#include "nsfr/app/input/case_file.h"
#include "nsfr/app/input/study_settings.h"

namespace nsfr {

/// One value of a varied key, one variant or one table.
struct Choice {
  std::string label;
  std::vector<Setting> settings;
  std::vector<std::string> skipped_variants; ///< of a table
};

struct Axis {
  std::string name; ///< "table", "variant" or "Section/Key"
  std::vector<Choice> choices;

  bool is_key() const { return name.find('/') != std::string::npos; }
};

/// The members are all combinations of one choice from each axis; the last axis runs fastest.
struct StudyPlan {
  StudySettings settings;
  std::vector<Axis> axes; ///< the tables, the variants, then the keys

  int size() const;
  /// How far apart two members are that differ by one choice on this axis.
  int stride(std::size_t axis) const;
  int choice_index(int member, std::size_t axis) const;
  const Choice& choice(int member, std::size_t axis) const;
  /// Empty if there is no axis of that name.
  std::string label(int member, const std::string& axis_name) const;
  std::vector<Setting> settings_of(int member) const;
  bool skips(int member) const;
  /// "variant split, Mesh/Cells = 8"
  std::string describe(int member) const;
  /// Every key that an axis sets, once.
  std::vector<std::string> varied_keys() const;
};

/// `more_axes` replace the file's axes of the same key, and so do the single values of
/// `overrides`. Faults go to `file`.
StudyPlan plan_study(CaseFile& file, const std::vector<Setting>& more_axes,
                     const std::vector<Setting>& overrides);

} // namespace nsfr
