#include "nsfr/app/cli/program.h"

#include <chrono>
#include <iostream>
#include <thread>

#include "app/cli/command_line.h"
#include "app/cli/commands.h"
#include "nsfr/app/simulation/console.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

constexpr int internal_fault = 1;

void perform(const CommandLine& request, const Communicator& communicator, std::ostream& out) {
  switch (request.command) {
    case Command::help:
      out << help_text();
      break;
    case Command::version:
      out << version_text();
      break;
    case Command::parameters:
      out << (request.markdown ? markdown_reference() : case_template());
      break;
    case Command::fourier:
      communicator.on_root([&] { perform_fourier(request, out); });
      break;
    case Command::run:
    case Command::study:
    case Command::check:
      perform_case(request, communicator, out);
  }
}

struct Failure {
  int status = 0;
  std::string message;
};

Failure attempt(const std::vector<std::string>& arguments, const Communicator& communicator) {
  try {
    std::ostream nowhere(nullptr);
    const CommandLine request = parse_command_line(arguments);
    perform(request, communicator, communicator.is_root() ? std::cout : nowhere);
    // A run's results are in its directory, so a lost log does not fail it.
    if (!std::cout.flush() && request.case_file.empty())
      throw Error(ExitStatus::no_resources, "cannot write to standard output. Check the disk.");
    return {};
  } catch (const Error& error) {
    return {static_cast<int>(error.status()), error.what()};
  } catch (const std::bad_alloc&) {
    return {static_cast<int>(ExitStatus::no_resources),
            "memory ran out. Use fewer cells, a lower degree or more nodes."};
  } catch (const std::exception& error) {
    const std::string what = error.what(); // deal.II puts a stack trace behind its message.
    return {internal_fault, "internal error: " + trim(what.substr(0, what.find("Stacktrace:"))) +
                                "\nPlease report it, with the case file."};
  } catch (...) {
    return {internal_fault, "internal error. Please report it, with the case file."};
  }
}

/// Whether every rank gets here within a few seconds. The lowest rank gives up first, so that
/// one message is printed when several fail.
bool all_ranks_arrive(MPI_Comm meeting, const Communicator& communicator) {
  const double patience = 5. + 10. * communicator.rank() / communicator.size();
  const Stopwatch waiting;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(meeting, &request);
  int arrived = 0;
  while (MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && arrived == 0 &&
         waiting.seconds() < patience)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return arrived != 0;
}

} // namespace

int run_program(const std::vector<std::string>& arguments, const Communicator& communicator) {
  // Failed ranks meet on a communicator of their own, as the others may be inside a collective.
  MPI_Comm meeting = MPI_COMM_NULL;
  MPI_Comm_dup(communicator.handle(), &meeting);
  const Failure failure = attempt(arguments, communicator);
  if (failure.status != 0) {
    const bool together = all_ranks_arrive(meeting, communicator);
    std::cout.flush();
    if (communicator.is_root() || !together)
      std::cerr << failure.message + "\n";
    if (!together)
      MPI_Abort(communicator.handle(), failure.status);
  }
  MPI_Comm_free(&meeting);
  return failure.status;
}

} // namespace nsfr
