#include "time/runge_kutta.h"

#include <utility>

#include "time/vector_operations.h"

namespace nsfr {
namespace {

bool needs_other_state(ExplicitIntegrator integrator) {
  return low_storage_scheme(integrator) == nullptr;
}

bool needs_sum(ExplicitIntegrator integrator, bool follows_entropy) {
  return follows_entropy || integrator == ExplicitIntegrator::rk4 ||
         integrator == ExplicitIntegrator::adaptive;
}

} // namespace

RungeKutta::RungeKutta(ExplicitIntegrator integrator, bool follows_entropy, OdeSystem& system)
    : integrator_(integrator),
      tableau_(butcher_tableau(integrator)),
      follows_entropy_(follows_entropy),
      system_(system),
      rate_(system.make_vector()),
      other_(needs_other_state(integrator) ? system.make_vector() : StateVector()),
      sum_(needs_sum(integrator, follows_entropy) ? system.make_vector() : StateVector()) {}

int RungeKutta::n_vectors(ExplicitIntegrator integrator, bool follows_entropy) {
  return 1 + (needs_other_state(integrator) ? 1 : 0) +
         (needs_sum(integrator, follows_entropy) ? 1 : 0);
}

void RungeKutta::step(const StepInterval& interval, StateVector& u) {
  interval_ = interval;
  entropy_change_ = 0;
  switch (integrator_) {
    case ExplicitIntegrator::lsrk45:
    case ExplicitIntegrator::lsrk412:
      return step_low_storage(u);
    case ExplicitIntegrator::rk4:
      return step_rk4(u);
    case ExplicitIntegrator::ssprk33:
      return step_ssprk33(u);
    case ExplicitIntegrator::ssprk104:
      return step_ssprk104(u);
    case ExplicitIntegrator::adaptive:
      return step_embedded_pair(u);
  }
}

void RungeKutta::evaluate(int stage, const StateVector& u) {
  const double time = interval_.time_at(tableau_.c[stage]);
  if (follows_entropy_)
    entropy_change_ +=
        interval_.dt * tableau_.b[stage] * system_.rate_and_entropy_rate(time, u, rate_);
  else
    system_.rate(time, u, rate_);
}

void RungeKutta::advance(int stage, double a, double b, StateVector& u, bool last) {
  if (!follows_entropy_) {
    system_.advance({interval_.time_at(tableau_.c[stage]), interval_.dt, a, b, last}, u, rate_);
    return;
  }
  evaluate(stage, u);
  accumulate(sum_, a, interval_.dt, rate_);
  set_sum(u, u, b, sum_);
  system_.limit(u);
}

void RungeKutta::step_low_storage(StateVector& u) {
  const LowStorageScheme& scheme = *low_storage_scheme(integrator_);
  const int n_stages = tableau_.n_stages();
  for (int stage = 0; stage < n_stages; ++stage)
    advance(stage, scheme.a[stage], scheme.b[stage], u, stage + 1 == n_stages);
}

void RungeKutta::step_rk4(StateVector& u) {
  for (int stage = 0; stage < 4; ++stage) {
    evaluate(stage, stage == 0 ? u : other_);
    accumulate(sum_, stage == 0 ? 0 : 1, tableau_.b[stage], rate_);
    if (stage < 3) {
      set_sum(other_, u, interval_.dt * tableau_.a(stage + 1, stage), rate_);
      system_.limit(other_);
    }
  }
  set_sum(u, u, interval_.dt, sum_);
  system_.limit(u);
}

// The two SSP methods are convex blends of Euler steps, and keep whatever bounds those keep.

void RungeKutta::step_ssprk33(StateVector& u) {
  other_ = u;
  advance(0, 0, 1, u);
  advance(1, 0, 1, u);
  set_blend(u, other_, 1. / 4, u);
  system_.limit(u);
  advance(2, 0, 1, u);
  set_blend(u, other_, 2. / 3, u);
  system_.limit(u);
}

void RungeKutta::step_ssprk104(StateVector& u) {
  other_ = u;
  for (int stage = 0; stage < 5; ++stage)
    advance(stage, 0, 1. / 6, u);
  // Go on from 2/5 of the way so far, and keep the state at 9/10 of it for the last blend.
  set_blend(rate_, other_, 9. / 10, u);
  set_blend(u, other_, 2. / 5, u);
  std::swap(other_, rate_);
  system_.limit(u);
  for (int stage = 5; stage < 10; ++stage)
    advance(stage, 0, 1. / 6, u);
  set_blend(u, other_, 3. / 5, u);
  system_.limit(u);
}

// Each stage differs from the running sum u by the last rate alone.
void RungeKutta::step_embedded_pair(StateVector& u) {
  const double dt = interval_.dt;
  for (int stage = 0; stage < tableau_.n_stages(); ++stage) {
    evaluate(stage, stage == 0 ? u : other_);
    if (stage + 1 < tableau_.n_stages()) {
      set_sum(other_, u, dt * tableau_.a(stage + 1, stage), rate_);
      system_.limit(other_);
    }
    set_sum(u, u, dt * tableau_.b[stage], rate_);
    accumulate(sum_, stage == 0 ? 0 : 1, dt * (tableau_.b[stage] - tableau_.embedded_b[stage]),
               rate_);
  }
  system_.limit(u);
}

} // namespace nsfr
