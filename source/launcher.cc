// The command nsfr. It holds SIGUSR1 back, and then becomes the solver that lies beside it.
//
// SIGUSR1 asks for a clean stop, but by default it kills. The solver cannot prevent that itself:
// before any of it runs, the system links some 200 libraries, for half a second or much longer.
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstring>

namespace {

/// The extensions that make up x86-64-v4.
bool has_avx512() {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
         __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512vl");
#else
  return false;
#endif
}

} // namespace

int main(int /*argc*/, char** argv) {
  sigset_t held{};
  sigemptyset(&held);
  sigaddset(&held, SIGUSR1);
  sigprocmask(SIG_BLOCK, &held, nullptr);

  std::array<char, PATH_MAX> own{};
  std::array<char, PATH_MAX + 32> solver{"nsfr-solver"};
  const auto become = [&](const char* name) {
    std::snprintf(solver.data(), solver.size(), "%s/%s", own.data(), name);
    execv(solver.data(), argv);
  };
  if (readlink("/proc/self/exe", own.data(), own.size() - 1) > 0) {
    *std::strrchr(own.data(), '/') = '\0';
    // Only the Debian package has this second solver. Without it, the call returns.
    if (has_avx512())
      become("nsfr-solver-avx512");
    become("nsfr-solver");
  }
  std::fprintf(stderr, "nsfr: cannot start %s: %s. Keep nsfr and nsfr-solver in one directory.\n",
               solver.data(), std::strerror(errno));
  return 127; // as the shell has it
}
