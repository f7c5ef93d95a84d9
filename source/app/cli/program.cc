#include "nsfr/app/cli/program.h"

#include <chrono>
#include <cstdlib>
#include <exception>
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
  bool is_foreseen = true; ///< an Error, which all ranks are meant to throw together
};

/// Of the exception that is being handled.
Failure current_failure() {
  try {
    throw;
  } catch (const Error& error) {
    return {static_cast<int>(error.status()), error.what()};
  } catch (const std::bad_alloc&) {
    return {static_cast<int>(ExitStatus::no_resources),
            "memory ran out. Use fewer cells, a lower degree or more nodes.", false};
  } catch (const std::exception& error) {
    const std::string what = error.what(); // deal.II puts a stack trace behind its message.
    return {internal_fault,
            "internal error: " + trim(what.substr(0, what.find("Stacktrace:"))) +
                "\nPlease report it, with the case file.",
            false};
  } catch (...) {
    return {internal_fault, "internal error. Please report it, with the case file.", false};
  }
}

Failure attempt(const std::vector<std::string>& arguments, const Communicator& communicator) {
  try {
    std::ostream nowhere(nullptr);
    const CommandLine request = parse_command_line(arguments);
    perform(request, communicator, communicator.is_root() ? std::cout : nowhere);
    // A run's results are in its directory, so a lost log does not fail it.
    if (!std::cout.flush() && request.case_file.empty())
      throw Error(ExitStatus::no_resources, "cannot write to standard output. Check the disk.");
    return {};
  } catch (...) {
    return current_failure();
  }
}

void print(const Failure& failure) {
  std::cout.flush();
  std::cerr << failure.message + "\n";
}

[[noreturn]] void abort_all_ranks(const Failure& failure) {
  print(failure);
  if (Communicator(MPI_COMM_WORLD).size() > 1)
    MPI_Abort(MPI_COMM_WORLD, failure.status);
  std::_Exit(failure.status);
}

/// For an exception that cannot be caught, as when memory runs out in a library's destructor.
[[noreturn]] void terminate_with_message() {
  if (!std::current_exception())
    std::abort();
  abort_all_ranks(current_failure());
}

/// Whether every rank gets here before this one's patience ends. That of a rank without a failure
/// never does. The lowest rank gives up first, so that one message is printed when several fail.
bool all_ranks_arrive(const Communicator& meeting, const Failure& failure) {
  const double patience =
      (failure.is_foreseen ? 5 : 1) * (1 + 2. * meeting.rank() / meeting.size());
  const Stopwatch waiting;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(meeting.handle(), &request);
  int arrived = 0;
  while (MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && arrived == 0 &&
         (failure.status == 0 || waiting.seconds() < patience))
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return arrived != 0;
}

/// The first rank that failed prints its message, and all get its status.
int settle(const Failure& failure, const Communicator& meeting) {
  if (!all_ranks_arrive(meeting, failure))
    abort_all_ranks(failure);
  const bool speaks =
      meeting.rank() == meeting.min(failure.status != 0 ? meeting.rank() : meeting.size());
  if (speaks)
    print(failure);
  return static_cast<int>(meeting.max(speaks ? failure.status : 0));
}

} // namespace

int run_program(const std::vector<std::string>& arguments, const Communicator& communicator) {
  const std::terminate_handler earlier = std::set_terminate(terminate_with_message);
  // The ranks meet on a communicator of their own, as some may still be inside a collective.
  MPI_Comm meeting = MPI_COMM_NULL;
  MPI_Comm_dup(communicator.handle(), &meeting);
  const int status = settle(attempt(arguments, communicator), Communicator(meeting));
  MPI_Comm_free(&meeting);
  std::set_terminate(earlier);
  return status;
}

} // namespace nsfr
