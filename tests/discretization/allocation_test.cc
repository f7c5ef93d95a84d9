// A step must not allocate: that would cost time, and fragment the heap of a long run.
#include <gtest/gtest.h>

#include <cstdlib>

#include "support/solver.h"

namespace {

std::size_t n_allocations = 0;

[[gnu::noinline]] void* counted(void* memory) {
  ++n_allocations;
  if (memory == nullptr)
    throw std::bad_alloc();
  return memory;
}

} // namespace

// The sanitizers replace these operators themselves.
#ifndef __SANITIZE_ADDRESS__
void* operator new(std::size_t bytes) {
  return counted(std::malloc(bytes));
}
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  void* memory = nullptr;
  const bool fails = posix_memalign(&memory, static_cast<std::size_t>(alignment), bytes) != 0;
  return counted(fails ? nullptr : memory);
}
#endif

namespace nsfr {
namespace {

TEST(AllocationParallel, AStageAllocatesNothing) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP();
#endif
  const Settings viscous_gas =
      warp(2) + Settings{"Equation/Name=navier-stokes",
                         "Equation/Viscosity=0.01",
                         "Scheme/Shock capturing=true",
                         "Fields/Source=0; sin(t); 0; 0",
                         "Fields/Initial=if(x < 1.1, 1, 0.2); 0.1*sin(t); 0; 1",
                         "Mesh/Periodic=x",
                         "Boundary y-/Type=no-slip-wall",
                         "Boundary y+/Type=state"};
  const Settings forces{"Fields/Source=0; -velocity_x; 0; 0", "Fields/Sponge rate=x^2*t",
                        "Fields/Potential=0.1*x"};
  const Settings turbulent_gas =
      viscous_gas + Settings{"Equation/Subgrid model=vreman",
                             "Equation/Bulk velocity=0.1, 0",
                             "Boundary y-/Type=wall-model",
                             "Boundary y+/Type=turbulent-inlet",
                             "Boundary y+/Reynolds stresses=0.01; 0; 0.01",
                             "Boundary y+/Length scale=0.5",
                             "Boundary y+/Convection velocity=0, -1"};
  for (const Settings& law :
       {viscous_gas, viscous_gas + forces, turbulent_gas, Settings{"Fields/Initial=1"},
        Settings{"Fields/Initial=1", "Scheme/Kernel=matrix-weak"}})
    for (const Settings& quadrature : all_quadratures()) {
      const std::size_t at_start = n_allocations;
      Solver solver(periodic_box(2, "5") + law + quadrature + Settings{"Scheme/Correction=plus"});
      StateVector k = solver.system->make_vector();
      const std::size_t after_set_up = n_allocations;
      for (int stage = 0; stage < 3; ++stage) {
        solver.system->advance({1e-4 * stage, 1e-4, -0.4 * stage, 0.3, stage == 2}, solver.u, k);
        solver.system->survey(1e-4 * stage, solver.u);
      }
      solver.system->rate(1, solver.u, k);
      EXPECT_EQ(n_allocations, after_set_up) << join(law, " | ");
      EXPECT_GT(after_set_up, at_start);
    }
}

} // namespace
} // namespace nsfr
