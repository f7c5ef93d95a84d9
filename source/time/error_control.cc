#include "time/error_control.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace nsfr {
namespace {

constexpr double safety = 0.9;
constexpr double least_factor = 0.2;
constexpr double greatest_factor = 3;
// Gustafsson's gains: the last error damps the swings that the present one alone would cause.
constexpr double present_gain = 0.7;
constexpr double last_gain = 0.4;
constexpr double negligible_error = 1e-6;
constexpr double max_misses = 100;

const std::string proposal_key = "proposed_step";
const std::string last_error_key = "last_error";
const std::string misses_key = "missed_tolerance";

} // namespace

double ErrorControl::proposal(const TimeState& state) const {
  return state.recall(proposal_key, std::numeric_limits<double>::infinity());
}

// When a source switches on in a state of zero, the relative error is the same however short the
// step. So there is a shortest step, which is always taken.
double ErrorControl::shortest_step() const {
  return 1e-13 * end_;
}

bool ErrorControl::accepts(double dt, double error) const {
  return error <= 1 || dt <= 2 * shortest_step();
}

double ErrorControl::step_after_rejection(double dt, double error) const {
  const double factor = std::isfinite(error) ? safety * std::pow(error, -1. / order_) : 0;
  return std::max(dt * std::max(factor, least_factor), shortest_step());
}

void ErrorControl::remember(TimeState& state, double planned_dt, double error) const {
  const double present = error <= 1 ? std::max(error, negligible_error) : 1;
  const double last = state.recall(last_error_key, present);
  const double factor =
      safety * std::pow(present, -present_gain / order_) * std::pow(last, last_gain / order_);
  double next = state.dt * std::clamp(factor, least_factor, greatest_factor);
  // A step that was cut short says little about the one that was planned.
  if (state.dt < safety * planned_dt)
    next = std::max(next, std::min(planned_dt, end_));
  else
    state.memory[last_error_key] = present;
  state.memory[proposal_key] = std::max(next, shortest_step());
  state.memory[misses_key] = error <= 1 ? 0 : state.recall(misses_key) + 1;
}

bool ErrorControl::has_stalled(const TimeState& state) const {
  return state.recall(misses_key) >= max_misses;
}

} // namespace nsfr
