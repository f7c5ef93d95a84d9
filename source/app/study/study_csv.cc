// The text of study.csv.
#include "nsfr/app/study/study_report.h"
#include "nsfr/base/text.h"
#include "nsfr/output/files/csv.h"

namespace nsfr {
namespace {

std::string csv_field(const MaybeValue& value) {
  if (!value)
    return "";
  const auto* number = std::get_if<double>(&*value);
  return number != nullptr ? format_number(*number) : std::get<std::string>(*value);
}

} // namespace

std::string StudyReport::csv() const {
  Words quantities;
  for (const std::string prefix : {"l2_", "order_"})
    for (const std::string& variable : variables)
      quantities.push_back(prefix + variable);
  for (const Words& more : {shown, compared, Words{"cells", "points", "steps", "time", "seconds"}})
    for (const std::string& quantity : more)
      add_new(quantities, quantity);

  const Words keys = plan.varied_keys();
  std::string text;
  for (const StudyRow& row : rows) {
    if (row.status.empty())
      break;
    Words header;
    Words fields;
    const auto add = [&](const std::string& name, const std::string& field) {
      header.push_back(name);
      fields.push_back(field);
    };
    for (const std::string& key : keys)
      add(key, row.settings.at(fold(key)));
    add("status", row.status);
    for (const std::string& quantity : quantities)
      add(quantity, csv_field(look_up(row.values, quantity)));
    for (const std::string& quantity : compared) {
      add("reference_" + quantity, csv_field(look_up(row.reference, quantity)));
      add("deviation_" + quantity, csv_field(row.deviation(quantity)));
    }
    for (const Axis& axis : plan.axes)
      if (!axis.is_key())
        add(axis.name, row.settings.at(axis.name));
    add("directory", row.directory);
    add("note", trim(row.note + " " + row.message));
    text += (text.empty() ? csv_line(header) : "") + csv_line(fields);
  }
  return text;
}

} // namespace nsfr
