#include "nsfr/app/study/study.h"

#include "nsfr/app/simulation/check.h"
#include "nsfr/app/simulation/console.h"
#include "nsfr/app/simulation/earlier_output.h"
#include "nsfr/app/simulation/watchdog.h"
#include "nsfr/base/text.h"
#include "nsfr/output/files/run_directory.h"

namespace nsfr {
namespace {

std::string count_of_runs(const StudyPlan& plan) {
  int count = 0;
  for (int member = 0; member < plan.size(); ++member)
    count += plan.skips(member) ? 0 : 1;
  return counted(count, "run");
}

/// Says when some seconds have passed since it last did.
class Every {
public:
  explicit Every(double seconds) : interval_(seconds) {}

  bool is_due() {
    if (since_last_.seconds() < interval_)
      return false;
    since_last_ = {};
    return true;
  }

private:
  double interval_;
  Stopwatch since_last_;
};

/// A terminal gets one line that is rewritten, a log a plain line now and then.
class StudyProgress {
public:
  StudyProgress(std::ostream& out, bool quiet) : out_(out), quiet_(quiet) {}
  StudyProgress(const StudyProgress&) = delete;
  StudyProgress& operator=(const StudyProgress&) = delete;
  ~StudyProgress() { erase(); }

  void show(const StudyPlan& plan, int member) {
    if (quiet_ || !(on_terminal_ || log_timer_.is_due()))
      return;
    erase();
    out_ << "Run " << member + 1 << " of " << plan.size()
         << (on_terminal_ ? "" : ": " + plan.describe(member) + "\n") << std::flush;
  }

  void erase() { out_ << (on_terminal_ && !quiet_ ? clear_line : "") << std::flush; }

private:
  std::ostream& out_;
  bool quiet_;
  bool on_terminal_ = output_is_terminal();
  Every log_timer_{30};
};

} // namespace

void Study::describe(std::ostream& out) const {
  const StudyPlan& plan = report_.plan;
  int first = 0;
  while (plan.skips(first))
    ++first;
  out << "A study of " << count_of_runs(plan) << ", all valid. The first"
      << (plan.axes.empty() ? "" : ", with " + plan.describe(first)) << ":\n\n";
  Parameters parameters = parameters_of(first);
  std::vector<Complaint> known_warnings;
  check_case(read_whole_case(parameters, communicator_), communicator_, out, known_warnings);
}

void Study::run_member(int member, const RunOptions& study_options) {
  const StudyPlan& plan = report_.plan;
  StudyRow& row = report_.rows[member];
  RunOptions options = study_options;
  options.directory /= member_name(member);
  if (plan.skips(member)) {
    row.status = "skipped";
    return;
  }
  Parameters parameters = parameters_of(member);
  Case settings = read_whole_case(parameters, communicator_);
  if (auto& wall_time = settings.time.wall_time) // A job's limit is for the whole study.
    wall_time = *wall_time - communicator_.max(process_seconds());
  options.record = record_of(parameters);
  options.study_member = true;
  options.varied_settings = varied_settings(member);
  const RunResult result = run_case(settings, options, communicator_);

  row.status = status_name(result.status);
  row.outcome = outcome_name(result);
  if (result.status == ExitStatus::diverged)
    row.message = replace_all(result.message, "\n", " ");
  row.directory = member_name(member);
  row.values = measure(result, plan.settings);
  if (const auto along = order_axis(plan); along && plan.choice_index(member, along->axis) > 0)
    add_orders(report_.rows[member - plan.stride(along->axis)], row, along->in_time);
}

void Study::run(const RunOptions& options, std::ostream& out) {
  const StudyPlan& plan = report_.plan;
  RunDirectory directory(options.directory, communicator_);
  remove_earlier_output(directory, options);
  out << (plan.settings.title.empty() ? options.case_name : plan.settings.title) << " ("
      << count_of_runs(plan) << ")\n\n";

  const int table_size = plan.label(0, "table").empty() ? plan.size() : plan.stride(0);
  StudyProgress progress(out, options.quiet);
  Every save_timer(1);
  for (int member = 0; member < plan.size(); ++member) {
    progress.show(plan, member);
    run_member(member, options);
    const StudyRow& row = report_.rows[member];
    std::string stop;
    const std::optional<std::string> signal = noted_signal(communicator_);
    if (row.status == status_name(ExitStatus::stopped))
      stop = "the study was stopped by " + signal.value_or("the wall time") + " in " +
             row.directory + ", with a checkpoint.";
    else if (signal && member + 1 < plan.size())
      stop = "the study was stopped by " + *signal + " after " + member_name(member) + ".";
    const bool stopped = !stop.empty();
    const bool ends_table = stopped || (member + 1) % table_size == 0;
    if (communicator_.any(ends_table || save_timer.is_due()))
      directory.write("study.csv", report_.csv());
    if (ends_table) {
      progress.erase();
      out << report_.table(member - member % table_size, member + 1) << "\n" << std::flush;
    }
    if (stopped)
      throw Error(ExitStatus::stopped, stop + " Go on with --resume.");
  }
  out << report_.closing();
  if (!options.quiet)
    out << "Wrote " << (options.directory / "study.csv").string() << "\n";
}

} // namespace nsfr
