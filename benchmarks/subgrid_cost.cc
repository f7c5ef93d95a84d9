// The CPU time with each subgrid model, and with a bulk velocity, over that of plain
// Navier-Stokes. The cases take turns, so that a busy machine slows all alike.
//
//     build/benchmarks/nsfr_subgrid_cost ["Scheme/Degree=7" "Mesh/Cells=4" ...]
#include <algorithm>
#include <ctime>
#include <iostream>

#include "nsfr/mesh/forest/parallel_session.h"
#include "support/solver.h"

namespace nsfr {
namespace {

constexpr int n_rounds = 40;

/// Of the time of `work(i)` for each variant, to that for the first.
void print_ratios(const Words& variants, const std::function<void(std::size_t)>& work) {
  std::vector<std::vector<double>> ratios(variants.size());
  std::vector<double> times(variants.size());
  for (int round = 0; round < n_rounds; ++round)
    for (std::size_t i = 0; i < variants.size(); ++i) {
      const std::clock_t start = std::clock();
      work(i);
      times[i] = static_cast<double>(std::clock() - start);
      ratios[i].push_back(times[i] / times[0]);
    }
  for (std::size_t i = 1; i < variants.size(); ++i) {
    std::sort(ratios[i].begin(), ratios[i].end());
    std::cout << "  " << variants[i] << ": median " << ratios[i][n_rounds / 2] << ", quartiles "
              << ratios[i][n_rounds / 4] << " and " << ratios[i][3 * n_rounds / 4] << "\n";
  }
}

void compare(const Settings& changes) {
  const Settings vortex = periodic_box(3, "8") +
                          Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=1e-3",
                                   "Scheme/Interface flux=roe",
                                   "Fields/Initial=1; sin(pi*x)*cos(pi*y)*cos(pi*z); "
                                   "-cos(pi*x)*sin(pi*y)*cos(pi*z); 0; 70"} +
                          changes;
  const Words variants = {"Equation/Subgrid model=none", "Equation/Subgrid model=smagorinsky",
                          "Equation/Subgrid model=wale", "Equation/Subgrid model=vreman",
                          "Equation/Bulk velocity=0, 0, 0"};
  std::vector<std::unique_ptr<Solver>> solvers;
  for (const std::string& variant : variants)
    solvers.push_back(std::make_unique<Solver>(vortex + Settings{variant}));

  StateVector k = solvers[0]->system->make_vector();
  std::cout << "A stage\n";
  print_ratios(variants, [&](std::size_t i) {
    solvers[i]->system->advance({0, 1e-4, 0.5, 0.5, false}, solvers[i]->u, k);
  });
  std::cout << "A step, with the choice of its size\n";
  print_ratios(variants, [&](std::size_t i) {
    if (const std::string failure = solvers[i]->try_step(); !failure.empty())
      throw std::runtime_error(failure);
  });
}

} // namespace
} // namespace nsfr

int main(int argc, char** argv) {
  const nsfr::Settings changes(argv + 1, argv + argc);
  const nsfr::ParallelSession session(argv[0]);
  try {
    nsfr::compare(changes);
  } catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    return 1;
  }
}
