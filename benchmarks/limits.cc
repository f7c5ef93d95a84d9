// Measures this core's bandwidth and arithmetic rate, and what SIMD gains on Burgers' equation.
#include <chrono>
#include <cstdio>

#include "nsfr/base/simd.h"
#include "nsfr/discretization/discretization.h"
#include "nsfr/mesh/forest/parallel_session.h"

namespace nsfr {
namespace {

constexpr int n_rounds = 20;

template <typename Work>
double seconds_for(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

template <typename Work>
double best_seconds_for(const Work& work) {
  double best = HUGE_VAL;
  for (int round = 0; round < n_rounds; ++round)
    best = std::min(best, seconds_for(work));
  return best;
}

/// Keeps the compiler from dropping the work that made `data`.
void keep(const void* data) {
  asm volatile("" : : "r"(data) : "memory");
}

void measure_machine() {
  AlignedVector<Simd> array((std::size_t{512} << 20) / sizeof(Simd), Simd(1.));
  const double update = best_seconds_for([&] {
    for (Simd& entry : array)
      entry += 1.;
    keep(array.data());
  });
  std::printf("memory, read and written back: %.1f GB/s each way\n",
              1e-9 * sizeof(Simd) * array.size() / update);

  constexpr int n_chains = 12;
  constexpr int length = 1000000;
  const double arithmetic = best_seconds_for([&] {
    Simd chains[n_chains];
    std::copy_n(array.begin(), n_chains, chains);
    for (int i = 0; i < length; ++i)
#pragma GCC unroll 12
      for (Simd& chain : chains)
        chain = 0.999 * chain + 0.1;
    std::copy_n(chains, n_chains, array.begin());
    keep(array.data());
  });
  std::printf("arithmetic: %.1f Gflop/s\n", 2e-9 * width_of<Simd> * n_chains * length / arithmetic);
}

class BurgersStages {
public:
  BurgersStages(bool single_lane, const Communicator& communicator) {
    Parameters parameters;
    parameters.set("Equation/Dimension", "3");
    parameters.set("Mesh/Periodic", "x, y, z");
    parameters.set("Fields/Initial", "sin(pi*x)*cos(pi*y)*cos(pi*z)");
    Problem problem = read_problem(parameters);
    parameters.finish();
    problem.scheme.kernel.single_lane = single_lane;
    system_ = make_discretization(problem, communicator);
    u_ = system_->initial_state();
    k_ = system_->make_vector();
  }

  void time_some() {
    constexpr int n_stages = 50;
    const double seconds = seconds_for([&] {
      for (int stage = 0; stage < n_stages; ++stage)
        system_->advance({0, 1e-5, stage % 5 == 0 ? 0 : -0.5, 0.3, stage % 5 == 4}, u_, k_);
    });
    best = std::min(best, 1e9 * seconds / n_stages / u_.size());
  }

  double best = HUGE_VAL;

private:
  std::unique_ptr<Discretization> system_;
  StateVector u_, k_;
};

void measure_simd_gain() {
  const Communicator alone(MPI_COMM_SELF);
  BurgersStages wide(false, alone);
  BurgersStages narrow(true, alone);
  for (int round = 0; round < n_rounds; ++round) {
    wide.time_some();
    narrow.time_some();
  }
  std::printf(
      "3D Burgers, p = 3, 8^3 cells: %.2f ns per point and stage at SIMD width %d, "
      "%.2f at width 1, a gain of %.1f\n",
      wide.best, width_of<Simd>, narrow.best, narrow.best / wide.best);
}

} // namespace
} // namespace nsfr

int main(int /*argc*/, char** argv) try {
  const nsfr::ParallelSession session(argv[0]);
  nsfr::measure_machine();
  nsfr::measure_simd_gain();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
