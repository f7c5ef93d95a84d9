// The command nsfr. It holds SIGUSR1 back, and then becomes nsfr-solver, which lies beside it.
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

int main(int /*argc*/, char** argv) {
  sigset_t held{};
  sigemptyset(&held);
  sigaddset(&held, SIGUSR1);
  sigprocmask(SIG_BLOCK, &held, nullptr);

  std::array<char, PATH_MAX> own{};
  std::array<char, PATH_MAX + 16> solver{"nsfr-solver"};
  if (readlink("/proc/self/exe", own.data(), own.size() - 1) > 0) {
    *std::strrchr(own.data(), '/') = '\0';
    std::snprintf(solver.data(), solver.size(), "%s/nsfr-solver", own.data());
    execv(solver.data(), argv);
  }
  std::fprintf(stderr, "nsfr: cannot start %s: %s. Keep nsfr and nsfr-solver in one directory.\n",
               solver.data(), std::strerror(errno));
  return 127; // as the shell has it
}
