// Values from elsewhere that a study shows beside its own.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "nsfr/app/study/study_measures.h"

namespace nsfr {

/// A CSV file. The columns "table", "variant" and "Section/Key" select the members that a line is
/// for, and an empty field selects all. The others are quantities, or the "note".
class StudyReference {
public:
  /// Collective. Holds nothing if the study names no file.
  StudyReference(const StudySettings& settings, const Communicator& communicator,
                 std::vector<Complaint>& faults);

  /// The columns that select by a setting.
  std::vector<std::string> keys() const;
  std::vector<std::string> quantities() const;
  const Origin& header_origin() const { return header_origin_; }

  /// Gives the row its reference values and note. Of two lines that match, the later holds.
  void apply(StudyRow& row) const;

private:
  void parse(const std::vector<std::string>& lines, std::vector<Complaint>& faults);

  Origin header_origin_;
  std::vector<std::string> columns_;
  std::vector<std::vector<std::string>> lines_;
};

} // namespace nsfr
