#include "app/cli/commands.h"

#include "nsfr/app/input/case_file.h"
#include "nsfr/app/simulation/check.h"
#include "nsfr/app/simulation/console.h"
#include "nsfr/app/simulation/run_case.h"
#include "nsfr/app/simulation/watchdog.h"
#include "nsfr/app/study/study.h"

namespace nsfr {
namespace {

RunOptions run_options(const CommandLine& request, const std::filesystem::path& case_directory) {
  RunOptions options;
  options.case_name = request.case_file.stem().string();
  if (options.case_name.find_first_not_of('.') == std::string::npos)
    options.case_name = "case"; // "output/.." would be the working directory
  options.directory = request.output.empty() ? case_directory : request.output;
  if (options.directory.empty())
    options.directory = std::filesystem::path("output") / options.case_name;
  options.resume = request.resume;
  options.overwrite = request.overwrite;
  options.quiet = request.quiet;
  return options;
}

/// Left alone, an empty file would be blamed for each of the keys that a case needs.
void report_if_empty(const CaseFile& file, const CommandLine& request,
                     const Communicator& communicator) {
  if (!file.faults.empty() || !file.content.flattened().empty())
    return;
  const std::string cause = "the case file is empty: outside its comments it sets nothing";
  if (request.settings.empty() && request.axes.empty())
    throw input_error(file.content.origin, cause,
                      "Check that it is the file you mean, or start from an example or from the "
                      "text that 'nsfr parameters' prints");
  print_warnings({{file.content.origin, cause, "Only the command line's settings count"}},
                 communicator);
}

void perform_study(const CommandLine& request, const CaseFile& file,
                   const Communicator& communicator, std::ostream& out) {
  Study study(file, request.axes, request.settings, communicator);
  print_warnings(study.warnings(), communicator);
  if (request.command == Command::check)
    return study.describe(out);
  const SignalCatcher signals;
  study.run(run_options(request, study.directory()), out);
}

void perform_single(const CommandLine& request, Parameters parameters,
                    const Communicator& communicator, std::ostream& out) {
  const Case settings = read_whole_case(parameters, communicator);
  if (request.command == Command::check) {
    std::vector<Complaint> warnings = parameters.warnings();
    check_case(settings, communicator, out, warnings);
    out.flush();
    return print_warnings(warnings, communicator);
  }
  RunOptions options = run_options(request, settings.output.directory);
  options.is_whole_process = true;
  options.record = record_of(parameters);
  options.warnings = parameters.warnings();
  const SignalCatcher signals;
  const RunResult result = run_case(settings, options, communicator);
  if (result.status != ExitStatus::finished)
    throw Error(result.status, result.message);
}

} // namespace

void perform_case(const CommandLine& request, const Communicator& communicator, std::ostream& out) {
  CaseFile file = read_case_file(request.case_file, communicator);
  report_if_empty(file, request, communicator);
  for (const Setting& setting : request.settings)
    file.override_with(setting);
  std::ostream nowhere(nullptr);
  std::ostream& report = request.command == Command::check && request.quiet ? nowhere : out;
  if (request.command == Command::study || !request.axes.empty() ||
      file.content.find("Study") != nullptr)
    perform_study(request, file, communicator, report);
  else
    perform_single(request, file.parameters(), communicator, report);
}

} // namespace nsfr
