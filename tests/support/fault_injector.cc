// A library for LD_PRELOAD, which makes one thing go wrong in a process. NSFR_FAULT says what:
//
//   pwrite TEXT, fsync TEXT, close TEXT, rename TEXT   that call fails for paths that contain TEXT
//   new N                                              memory runs out in phase N
//   signal PLACE                                       SIGUSR1 comes at MPI's start or end
//   nfs                                                every file system claims to be NFS
//
// A phase begins with the first allocation after a collective call, or with a large one, unless the
// same call stack has been seen before. Phases and the calls above are logged to NSFR_TRACE.
#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <mpi.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdarg>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <optional>
#include <string_view>
#include <utility>

#define ORIGINAL(name) reinterpret_cast<decltype(&(name))>(dlsym(RTLD_NEXT, #name))

namespace {

std::optional<std::string_view> fault_in(std::string_view call) {
  const char* const setting = std::getenv("NSFR_FAULT");
  const std::string_view fault = setting == nullptr ? "" : setting;
  if (fault.substr(0, fault.find(' ')) != call)
    return {};
  return fault.substr(fault.find(' ') + 1);
}

void trace(const char* call, const char* detail) {
  static const char* const path = std::getenv("NSFR_TRACE");
  static const int log = path == nullptr ? -1 : open(path, O_WRONLY | O_CREAT | O_APPEND, 0666);
  if (log >= 0)
    dprintf(log, "%d %s %s\n", getpid(), call, detail);
}

bool fails(const char* call, const char* path) {
  trace(call, path);
  const auto text = fault_in(call);
  if (!text || std::string_view(path).find(*text) == std::string_view::npos)
    return false;
  errno = EIO;
  return true;
}

bool fails(const char* call, int descriptor) {
  std::array<char, 32> link{};
  std::array<char, 4096> path{};
  std::snprintf(link.data(), link.size(), "/proc/self/fd/%d", descriptor);
  return readlink(link.data(), path.data(), path.size() - 1) > 0 && fails(call, path.data());
}

void signal_at(std::string_view place) {
  if (fault_in("signal") == place)
    kill(getpid(), SIGUSR1);
}

const char* last_collective = nullptr; ///< if nothing has been allocated since
std::terminate_handler outside_the_program = nullptr;

bool begins_failing_phase(const char* kind) {
  static std::array<std::uintptr_t, 4096> seen{};
  static std::size_t n_phases = 0;
  std::array<void*, 6> stack{};
  backtrace(stack.data(), stack.size());
  std::uintptr_t hash = 0;
  for (void* const address : stack)
    hash = hash * 1000003 + reinterpret_cast<std::uintptr_t>(address);
  if (n_phases == seen.size() || std::count(seen.begin(), seen.begin() + n_phases, hash) > 0)
    return false;
  seen[n_phases++] = hash;
  trace("phase", kind);
  return std::strtoul(fault_in("new").value_or("0").data(), nullptr, 10) == n_phases;
}

int collective(const char* name, int result) {
  last_collective = name;
  return result;
}

} // namespace

// NOLINTNEXTLINE(misc-new-delete-overloads): the memory comes from the original
void* operator new(std::size_t size) {
  static const auto original = reinterpret_cast<void* (*)(std::size_t)>(dlsym(RTLD_NEXT, "_Znwm"));
  // While the libraries start and end, there is no program yet to report a failure.
  const bool in_program = outside_the_program && std::get_terminate() != outside_the_program;
  if (in_program && (last_collective != nullptr || size >= 16384)) {
    const char* const after = std::exchange(last_collective, nullptr);
    if (begins_failing_phase(after == nullptr ? "large" : after))
      throw std::bad_alloc();
  }
  return original(size);
}

extern "C" {

ssize_t pwrite(int descriptor, const void* bytes, size_t count, off_t offset) {
  return fails("pwrite", descriptor) ? -1 : ORIGINAL(pwrite)(descriptor, bytes, count, offset);
}

int fsync(int descriptor) {
  return fails("fsync", descriptor) ? -1 : ORIGINAL(fsync)(descriptor);
}

int close(int descriptor) {
  return fault_in("close") && fails("close", descriptor) ? -1 : ORIGINAL(close)(descriptor);
}

int rename(const char* from, const char* to) noexcept {
  return fails("rename", from) ? -1 : ORIGINAL(rename)(from, to);
}

int fstatfs(int descriptor, struct statfs* system) noexcept {
  const int result = ORIGINAL(fstatfs)(descriptor, system);
  if (fault_in("nfs"))
    system->f_type = NFS_SUPER_MAGIC;
  return result;
}

int fcntl(int descriptor, int command, ...) {
  va_list arguments;
  va_start(arguments, command);
  void* const argument = va_arg(arguments, void*);
  va_end(arguments);
  if (command == F_SETLKW &&
      fails(static_cast<struct flock*>(argument)->l_type == F_UNLCK ? "unlock" : "lock",
            descriptor))
    return -1;
  return ORIGINAL(fcntl)(descriptor, command, argument);
}

// So that a rank that waits for a failed one leaves the processor to other tests.
int sched_yield() noexcept {
  return usleep(100);
}

int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  signal_at("start");
  outside_the_program = std::get_terminate();
  return PMPI_Init_thread(argc, argv, required, provided);
}

int MPI_Finalize() {
  signal_at("end");
  return PMPI_Finalize();
}

int MPI_Allreduce(const void* in, void* out, int count, MPI_Datatype type, MPI_Op operation,
                  MPI_Comm ranks) {
  return collective(__func__, PMPI_Allreduce(in, out, count, type, operation, ranks));
}

int MPI_Bcast(void* data, int count, MPI_Datatype type, int root, MPI_Comm ranks) {
  return collective(__func__, PMPI_Bcast(data, count, type, root, ranks));
}

int MPI_Gather(const void* in, int n_in, MPI_Datatype in_type, void* out, int n_out,
               MPI_Datatype out_type, int root, MPI_Comm ranks) {
  return collective(__func__, PMPI_Gather(in, n_in, in_type, out, n_out, out_type, root, ranks));
}

int MPI_Allgather(const void* in, int n_in, MPI_Datatype in_type, void* out, int n_out,
                  MPI_Datatype out_type, MPI_Comm ranks) {
  return collective(__func__, PMPI_Allgather(in, n_in, in_type, out, n_out, out_type, ranks));
}

int MPI_Ibarrier(MPI_Comm ranks, MPI_Request* request) {
  return collective(__func__, PMPI_Ibarrier(ranks, request));
}

int MPI_Waitall(int count, MPI_Request* requests, MPI_Status* statuses) {
  return collective(__func__, PMPI_Waitall(count, requests, statuses));
}

} // extern "C"
