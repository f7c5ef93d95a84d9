// A study's printed tables and its study.csv.
#pragma once

#include <string>
#include <vector>

#include "nsfr/app/study/study_measures.h"

namespace nsfr {

struct StudyReport {
  StudyPlan plan;
  std::vector<StudyRow> rows;         ///< one for each member
  std::vector<std::string> variables; ///< those with errors
  std::vector<std::string> shown;     ///< the quantities in the tables
  std::vector<std::string> compared;  ///< those with reference values

  /// The members from `first` up to `end` make one table.
  std::string table(int first, int end) const;
  /// What the verdicts mean, and how the results compare with the reference.
  std::string closing() const;
  /// Of the members so far.
  std::string csv() const;
};

} // namespace nsfr
