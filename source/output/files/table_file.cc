#include "nsfr/output/files/table_file.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <sstream>

#include "nsfr/output/files/csv.h"

namespace nsfr {
namespace {

/// The fields as they are written, quotes and all.
std::vector<std::string> split_fields(const std::string& line) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (const char c : line) {
    quoted = quoted != (c == '"');
    if (c == ',' && !quoted)
      fields.emplace_back();
    else
      fields.back() += c;
  }
  return fields;
}

/// False at the end, and for a last line that a crash cut short.
bool read_whole_line(std::istream& in, std::string& line) {
  return std::getline(in, line) && !in.eof();
}

/// A failed read looks like the end of the file, and the rows behind it would be dropped.
void require_no_read_error(const std::istream& in, const std::filesystem::path& path) {
  if (in.bad())
    throw write_error(path, "its earlier rows cannot be read");
}

bool read_row_until(std::istream& in, double limit, std::string& line) {
  return read_whole_line(in, line) &&
         parse_number(line.substr(0, line.find(','))).value_or(std::nan("")) <= limit;
}

} // namespace

TableFile::TableFile(const std::filesystem::path& path, const std::vector<std::string>& columns,
                     std::optional<double> keep_until) {
  std::vector<std::string> fields(columns.size());
  std::transform(columns.begin(), columns.end(), fields.begin(), csv_text);
  const std::uint64_t kept = keep_until ? take_up(path, fields, *keep_until) : 0;
  file_.emplace(path, kept);
  if (kept == 0) {
    sources_.resize(columns.size());
    std::iota(sources_.begin(), sources_.end(), 0);
    file_->write(csv_line(columns));
  }
}

/// Gives the number of bytes to keep.
std::uint64_t TableFile::take_up(const std::filesystem::path& path,
                                 const std::vector<std::string>& fields, double keep_until) {
  std::ifstream in(path, std::ios::binary);
  std::string header;
  if (!read_whole_line(in, header)) {
    require_no_read_error(in, path);
    return 0;
  }
  const std::vector<std::string> old_fields = split_fields(header);
  sources_.assign(old_fields.size(), -1);
  std::string padding;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const auto old = std::find(old_fields.begin(), old_fields.end(), fields[i]);
    if (old != old_fields.end()) {
      sources_[old - old_fields.begin()] = static_cast<int>(i);
    } else {
      sources_.push_back(static_cast<int>(i));
      header += "," + fields[i];
      padding += ",nan";
    }
  }

  std::uint64_t kept = header.size() + 1;
  std::string widened = header + "\n";
  for (std::string row; read_row_until(in, keep_until, row);) {
    kept += row.size() + padding.size() + 1;
    if (!padding.empty())
      widened.append(row).append(padding).append("\n");
  }
  require_no_read_error(in, path);
  if (!padding.empty())
    write_file(path, widened);
  return kept;
}

void TableFile::add(const std::vector<double>& row) {
  for (const int source : sources_)
    pending_.append(source < 0 ? "nan" : format_number(row[source])).push_back(',');
  pending_.back() = '\n';
}

void TableFile::flush() {
  file_->write(pending_);
  pending_.clear();
}

std::vector<std::vector<double>> read_table(const std::filesystem::path& path,
                                            const std::vector<std::string>& columns,
                                            const Communicator& communicator) {
  std::istringstream in(read_back(path, communicator));
  std::string line;
  read_whole_line(in, line);
  const std::vector<std::string> header = split_fields(line);
  std::vector<std::size_t> places(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i)
    places[i] = std::find(header.begin(), header.end(), csv_text(columns[i])) - header.begin();

  std::vector<std::vector<double>> rows;
  while (read_whole_line(in, line)) {
    std::vector<std::string> fields = split_fields(line);
    fields.resize(header.size() + 1); // an empty one for the columns that were not found
    std::vector<double>& row = rows.emplace_back(columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i)
      row[i] = parse_number(fields[places[i]]).value_or(std::nan(""));
  }
  return rows;
}

} // namespace nsfr
