#include "nsfr/output/diagnostics/recorder.h"

#include <algorithm>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

std::vector<std::string> history_columns(const std::vector<NamedValue>& measured) {
  std::vector<std::string> columns{"step", "time", "dt"};
  for (const NamedValue& column : measured)
    columns.push_back(column.name);
  return columns;
}

/// Scripts may count columns, so those that the first release lacks come after all of its own.
bool keeps_its_place(const NamedValue& column) {
  return column.name != "solenoidal_dissipation" && column.name != "dilatational_dissipation" &&
         column.name != "degree" && column.name != "cells" && !starts_with(column.name, "forcing_");
}

} // namespace

Recorder::Recorder(const NodalSpace& space, Gauges& gauges, const OutputSettings& settings,
                   bool keep_history, std::vector<std::string> stepper_columns)
    : space_(space),
      gauges_(gauges),
      forces_(space, gauges, settings),
      keep_history_(keep_history),
      stepper_columns_(std::move(stepper_columns)) {}

void Recorder::place_probes(const std::vector<Point>& places, const Origin& origin) {
  if (!places.empty())
    probes_.emplace(space_, places, origin);
}

void Recorder::follow_mesh() {
  if (probes_)
    probes_->follow_mesh();
}

std::vector<NamedValue> Recorder::measure(const TimeState& state, const StateVector& u) {
  std::vector<NamedValue> measured = gauges_.diagnostics(state.time, u);
  const Forces::Totals totals = forces_.totals(state.time, u);
  measured.insert(measured.end(), totals.forces.begin(), totals.forces.end());
  for (const std::string& name : stepper_columns_)
    measured.push_back({name, state.recall(name)});
  std::stable_partition(measured.begin(), measured.end(), keeps_its_place);
  measured.insert(measured.end(), totals.later.begin(), totals.later.end());
  return measured;
}

void Recorder::open(RunDirectory& directory, const TimeState& state, const StateVector& u,
                    const std::optional<RowMark>& resumed) {
  last_row_ = resumed;
  const std::vector<std::string> columns = history_columns(measure(state, u));
  const std::filesystem::path history_path = directory.claim("history.csv");
  const std::filesystem::path probes_path = probes_ ? directory.claim("probes.csv") : "";
  const Communicator& communicator = space_.mesh().communicator();
  communicator.on_root([&] {
    history_file_.emplace(history_path, columns,
                          resumed ? std::optional<double>(resumed->step) : std::nullopt);
    if (probes_)
      probes_file_.emplace(probes_path, probes_->columns(),
                           resumed ? std::optional(resumed->time) : std::nullopt);
  });
  if (resumed && keep_history_)
    history_ = {columns, read_table(history_path, columns, communicator)};
}

void Recorder::record(const TimeState& state, const StateVector& u) {
  if (last_row_ && last_row_->step == state.steps)
    return;
  last_row_ = RowMark{state.steps, state.time};
  const std::vector<NamedValue> measured = measure(state, u);
  std::vector<double> row{static_cast<double>(state.steps), state.time, state.dt};
  row.reserve(row.size() + measured.size());
  for (const NamedValue& column : measured)
    row.push_back(column.value);
  if (history_file_)
    history_file_->add(row);
  if (keep_history_) {
    if (history_.rows.empty())
      history_.columns = history_columns(measured);
    history_.rows.push_back(std::move(row));
  }
  if (!probes_)
    return;
  for (const std::vector<double>& probe_row : probes_->rows(state.time, u))
    if (probes_file_)
      probes_file_->add(probe_row);
}

void Recorder::for_each_file(void (TableFile::*action)()) {
  space_.mesh().communicator().fail_together([&] {
    for (std::optional<TableFile>* file : {&history_file_, &probes_file_})
      if (*file)
        (**file.*action)();
  });
}

void Recorder::flush() {
  for_each_file(&TableFile::flush);
}

void Recorder::sync() {
  flush();
  for_each_file(&TableFile::sync);
}

} // namespace nsfr
