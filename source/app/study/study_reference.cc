#include "app/study/study_reference.h"

#include <algorithm>
#include <cmath>

#include "nsfr/app/input/text_file.h"
#include "nsfr/base/text.h"
#include "nsfr/output/files/csv.h"

namespace nsfr {
namespace {

bool is_key(const std::string& column) {
  return column.find('/') != std::string::npos;
}

bool selects(const std::string& column) {
  return is_key(column) || same_name(column, "table") || same_name(column, "variant");
}

std::optional<double> to_number(const std::string& text) {
  const std::optional<double> value = parse_number(replace_all(fold(text), "d", "e"));
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool same_setting(const std::string& a, const std::string& b) {
  return same_name(a, b) || (to_number(a) && to_number(a) == to_number(b));
}

} // namespace

StudyReference::StudyReference(const StudySettings& settings, const Communicator& communicator,
                               std::vector<Complaint>& faults)
    : header_origin_{settings.reference.string(), 0, ""} {
  if (settings.reference.empty())
    return;
  try {
    parse(decode_lines(read_bytes(settings.reference, communicator)), faults);
  } catch (const InputFault& bad) {
    faults.push_back({settings.reference_origin, bad.complaint().cause, bad.complaint().remedy});
  }
}

void StudyReference::parse(const std::vector<std::string>& lines, std::vector<Complaint>& faults) {
  Origin origin = header_origin_;
  for (const std::string& untrimmed : lines) {
    ++origin.line;
    const std::string line = trim(untrimmed);
    if (line.empty() || line[0] == '#')
      continue;
    std::vector<std::string> fields = split_quoted(line);
    if (columns_.empty()) {
      columns_ = fields;
      header_origin_ = origin;
    } else if (fields.size() > columns_.size()) {
      faults.push_back({origin, "the line has more fields than the header",
                        "Put quotes round a text with commas, and write no decimal comma"});
    } else {
      fields.resize(columns_.size());
      lines_.push_back(std::move(fields));
    }
  }
  if (quantities().empty())
    throw InputFault("the file has no column of values",
                     "Start it with a header such as Mesh/Cells,l2_u");
}

std::vector<std::string> StudyReference::keys() const {
  std::vector<std::string> result;
  std::copy_if(columns_.begin(), columns_.end(), std::back_inserter(result), is_key);
  return result;
}

std::vector<std::string> StudyReference::quantities() const {
  std::vector<std::string> result;
  for (const std::string& column : columns_)
    if (!selects(column) && !same_name(column, "note"))
      result.push_back(fold(column));
  return result;
}

void StudyReference::apply(StudyRow& row) const {
  for (const std::vector<std::string>& fields : lines_) {
    bool matches = true;
    for (std::size_t i = 0; matches && i < fields.size(); ++i)
      if (selects(columns_[i]) && !fields[i].empty())
        matches = same_setting(fields[i], row.settings[fold(columns_[i])]);
    for (std::size_t i = 0; matches && i < fields.size(); ++i) {
      if (selects(columns_[i]) || fields[i].empty() || fields[i] == "-")
        continue;
      if (same_name(columns_[i], "note"))
        row.note = fields[i];
      else if (const auto number = to_number(fields[i]))
        row.reference[fold(columns_[i])] = *number;
      else
        row.reference[fold(columns_[i])] = fields[i];
    }
  }
}

} // namespace nsfr
