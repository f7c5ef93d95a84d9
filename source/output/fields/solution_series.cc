#include "nsfr/output/fields/solution_series.h"

#include <fstream>

#include "nsfr/output/files/csv.h"
#include "nsfr/output/files/file_names.h"

namespace nsfr {
namespace {

constexpr NamePattern solution_names{"solution_", 5, ".vtu"};
constexpr const char* index_name = "solution.pvd";
constexpr const char* index_head =
    "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
constexpr const char* index_tail = "  </Collection>\n</VTKFile>\n";

std::string index_entry(double time, const std::string& name) {
  return R"(    <DataSet timestep=")" + format_number(time) + R"(" part="0" file=")" + name +
         "\"/>\n";
}

/// The lines of an index that list files with numbers below `limit`.
std::string entries_below(const std::filesystem::path& index, std::uint64_t limit) {
  std::ifstream in(index);
  std::string entries;
  for (std::string line; std::getline(in, line);) {
    const std::size_t start = line.find(solution_names.prefix);
    const std::size_t end = line.rfind("\"/>");
    if (start == std::string::npos || end == std::string::npos)
      continue;
    if (number_in_name(solution_names, line.substr(start, end - start)).value_or(limit) < limit)
      entries.append(line).append("\n");
  }
  if (in.bad())
    throw write_error(index, "its earlier entries cannot be read");
  return entries;
}

} // namespace

SolutionSeries::SolutionSeries(RunDirectory& directory, const NodalSpace& space,
                               std::uint64_t n_kept)
    : directory_(directory), space_(space), size_(n_kept) {
  // The index first, so that it never lists a file that is gone.
  if (n_kept > 0)
    open_index();
  else
    directory.remove([](const std::string& name) { return name == index_name; });
  directory.remove([&](const std::string& name) {
    const auto number = number_in_name(solution_names, name);
    return number && *number >= n_kept;
  });
}

void SolutionSeries::open_index() {
  const std::filesystem::path path = directory_.claim(index_name);
  space_.mesh().communicator().on_root([&] {
    const std::string text = index_head + entries_below(path, size_) + index_tail;
    write_file(path, text);
    index_.emplace(path, text.size());
  });
  index_is_open_ = true;
}

void SolutionSeries::write(double time, const CellFields& fields) {
  if (!index_is_open_)
    open_index();
  const std::string name = numbered_name(solution_names, size_);
  write_vtu(directory_.claim(name), space_, time, fields);
  space_.mesh().communicator().on_root(
      [&] { index_->replace_tail(index_tail, index_entry(time, name) + index_tail); });
  ++size_;
}

void SolutionSeries::sync() {
  space_.mesh().communicator().fail_together([&] {
    if (index_)
      index_->sync();
  });
}

} // namespace nsfr
