// Takes the rows of history.csv and probes.csv.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "nsfr/output/diagnostics/forces.h"
#include "nsfr/output/diagnostics/probes.h"
#include "nsfr/output/files/run_directory.h"
#include "nsfr/output/files/table_file.h"
#include "nsfr/time/time_stepper.h"

namespace nsfr {

/// The content of history.csv.
struct History {
  std::vector<std::string> columns; ///< "step", "time", "dt", ...
  std::vector<std::vector<double>> rows;

  /// One column from the first row to the last; empty if there is none of that name.
  std::vector<double> column(const std::string& name) const;
};

/// The last row that was taken.
struct RowMark {
  std::uint64_t step = 0;
  double time = 0;
};

/// Every call that is not const is collective.
class Recorder {
public:
  /// `stepper_columns` names the entries of TimeState::memory that go into each row.
  Recorder(const NodalSpace& space, Gauges& gauges, const OutputSettings& settings,
           bool keep_history, std::vector<std::string> stepper_columns);

  /// Call before open() and record(). A point outside the mesh is bad input.
  void place_probes(const std::vector<Point>& places, const Origin& origin);

  /// After the mesh has changed.
  void follow_mesh();

  /// Without this call there are no files. A resumed run keeps their rows up to `resumed`, and
  /// history() begins with those.
  void open(RunDirectory& directory, const TimeState& state, const StateVector& u,
            const std::optional<RowMark>& resumed);

  /// Does nothing if this step has its row already.
  void record(const TimeState& state, const StateVector& u);
  /// Rows reach the files only here.
  void flush();
  /// Flushes, and waits until the disk has the rows.
  void sync();

  const std::optional<RowMark>& last_row() const { return last_row_; }
  const History& history() const { return history_; }
  const Forces& forces() const { return forces_; }

private:
  std::vector<NamedValue> measure(const TimeState& state, const StateVector& u);
  void for_each_file(void (TableFile::*action)());

  const NodalSpace& space_;
  Gauges& gauges_;
  std::optional<Probes> probes_;
  Forces forces_;
  bool keep_history_;
  std::vector<std::string> stepper_columns_;
  History history_;
  std::optional<RowMark> last_row_;
  std::optional<TableFile> history_file_; ///< the files are on the root rank only
  std::optional<TableFile> probes_file_;
};

} // namespace nsfr
