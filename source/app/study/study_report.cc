#include "nsfr/app/study/study_report.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

std::string printed(const char* format, double value) {
  std::array<char, 400> text{};
  std::snprintf(text.data(), text.size(), format, value);
  return text.data();
}

const char* format_of(const std::string& quantity) {
  if (starts_with(quantity, "order_") || quantity == "seconds")
    return "%.2f";
  if (contains({"cells", "points", "steps", "rejected_steps", "rhs_evaluations"}, quantity))
    return "%.0f";
  const bool is_small = starts_with(quantity, "l1_") || starts_with(quantity, "l2_") ||
                        starts_with(quantity, "linf_") ||
                        contains({"energy_drift", "energy_rise", "min_rate", "max_rate"}, quantity);
  return is_small ? "%.2e" : "%.6g";
}

std::string cell(const MaybeValue& value, const char* format) {
  if (!value)
    return "-";
  const auto* number = std::get_if<double>(&*value);
  return number != nullptr ? printed(format, *number) : std::get<std::string>(*value);
}

/// A heading and its cells.
struct Column {
  Words cells;
  bool left_aligned = false;
};

std::string lay_out(const std::vector<Column>& columns) {
  Words lines(columns[0].cells.size());
  for (const Column& column : columns) {
    int width = 0;
    for (const std::string& text : column.cells)
      width = std::max(width, count_characters(text));
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const std::string padding(width - count_characters(column.cells[i]), ' ');
      lines[i] += column.left_aligned ? column.cells[i] + padding : padding + column.cells[i];
      lines[i] += "  ";
    }
  }
  for (std::string& line : lines)
    line.erase(line.find_last_not_of(' ') + 1);
  lines.insert(lines.begin() + 1, std::string(count_characters(lines[0]), '-'));
  return join(lines, "\n") + "\n";
}

std::string status_cell(const StudyRow& row) {
  if (row.status != "diverged")
    return row.status;
  if (row.outcome == "unconverged")
    return "unconverged at step " + printed("%.0f", row.number("steps").value_or(0));
  return "diverged at t = " + printed("%.3g", row.number("time").value_or(0));
}

/// Builds one table column by column.
class Table {
public:
  Table(const StudyReport& report, int first, int end)
      : report_(report), first_(first), end_(end) {}

  /// A label is printed where it changes.
  void add_axis(std::size_t axis) {
    const StudyPlan& plan = report_.plan;
    const std::string& name = plan.axes[axis].name;
    Column column{{name.substr(name.rfind('/') + 1)}, true};
    for (int member = first_; member < end_; ++member)
      column.cells.push_back(member % plan.stride(axis) == 0 ? plan.choice(member, axis).label
                                                             : "");
    columns_.push_back(column);
  }

  void add_quantity(const std::string& name) {
    const char* const format = format_of(name);
    add(name, false, [&](const StudyRow& row) { return cell(look_up(row.values, name), format); });
    if (!any([&](const StudyRow& row) { return row.reference.count(name) > 0; }))
      return;
    add(report_.plan.settings.reference_name, false, [&](const StudyRow& row) {
      const bool differs = row.deviation(name) == MaybeValue("differs");
      return (differs ? "* " : "") + cell(look_up(row.reference, name), format);
    });
    const auto percentage = [&](const StudyRow& row) -> MaybeValue {
      const MaybeValue value = row.deviation(name);
      return value && value->index() == 0 ? 100 * std::get<double>(*value) : MaybeValue();
    };
    if (!starts_with(name, "order_") && any(percentage))
      add("deviation", false,
          [&](const StudyRow& row) { return cell(percentage(row), "%+.2f%%"); });
  }

  /// The status, if a member did not finish, and the marks of the notes.
  void add_remarks() {
    if (any([](const StudyRow& row) { return row.status != "finished"; }))
      add("status", true, status_cell);
    if (any([](const StudyRow& row) { return !row.note.empty(); }))
      add("note", true, [&](const StudyRow& row) { return mark_of(row.note); });
  }

  std::string text() const {
    std::string result = lay_out(columns_);
    for (std::size_t i = 0; i < notes_.size(); ++i)
      result += "[" + std::to_string(i + 1) + "] " + notes_[i] + "\n";
    return result;
  }

private:
  template <typename Test>
  bool any(const Test& test) const {
    return std::any_of(report_.rows.begin() + first_, report_.rows.begin() + end_, test);
  }

  template <typename Cell>
  void add(const std::string& heading, bool left_aligned, const Cell& cell_of) {
    Column column{{heading}, left_aligned};
    for (int member = first_; member < end_; ++member)
      column.cells.push_back(cell_of(report_.rows[member]));
    columns_.push_back(column);
  }

  std::string mark_of(const std::string& note) {
    if (note.empty())
      return "";
    const auto index = std::find(notes_.begin(), notes_.end(), note) - notes_.begin();
    if (!contains(notes_, note))
      notes_.push_back(note);
    return "[" + std::to_string(index + 1) + "]";
  }

  const StudyReport& report_;
  int first_;
  int end_;
  std::vector<Column> columns_;
  Words notes_;
};

std::string comparison(const StudyReport& report, const std::string& quantity) {
  int count = 0;
  int n_different = 0;
  std::optional<double> largest;
  for (const StudyRow& row : report.rows)
    if (const MaybeValue value = row.deviation(quantity)) {
      ++count;
      n_different += static_cast<int>(*value == Value("differs"));
      if (const auto* number = std::get_if<double>(&*value))
        largest = std::max(largest.value_or(0), std::abs(*number));
    }
  std::string text = quantity + ": " + std::to_string(count) + " " +
                     report.plan.settings.reference_name + " values";
  if (largest)
    text += "; the largest deviation is " + printed("%.2f%%", 100 * *largest);
  if (n_different > 0 || (count > 0 && !largest))
    text += "; ours differ from " + std::to_string(n_different) + (n_different > 0 ? " (*)" : "");
  return text + ".\n";
}

} // namespace

std::string StudyReport::table(int first, int end) const {
  Table result(*this, first, end);
  for (std::size_t axis = 0; axis < plan.axes.size(); ++axis)
    if (plan.axes[axis].name != "table")
      result.add_axis(axis);
  for (const std::string& quantity : shown)
    result.add_quantity(quantity);
  result.add_remarks();
  const std::string title = plan.label(first, "table");
  return (title.empty() ? "" : title + "\n") + result.text();
}

std::string StudyReport::closing() const {
  std::string text;
  if (contains(shown, "conserved") || contains(shown, "monotone")) {
    const std::string rate = printed("%g", plan.settings.rate_tolerance);
    const std::string drift = printed("%g", plan.settings.drift_tolerance);
    text +=
        "The verdicts hold at every row of the history, with E the energy and E0 its first "
        "value.\n";
    text += "  conserved: |dE/dt| <= " + rate + " E0, and |E - E0| <= " + drift + " E0\n";
    text += "  monotone:   dE/dt  <= " + rate + " E0, and E never rises by more than " + drift +
            " E0\n";
    text +=
        "A run that diverges is neither. min_rate and max_rate are the extremes of (dE/dt) / E0.\n";
  }
  for (const std::string& quantity : compared)
    text += comparison(*this, quantity);
  return text;
}

} // namespace nsfr
