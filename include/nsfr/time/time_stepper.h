// Takes the steps of a run: chooses their size, integrates, and lands on the requested times.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "nsfr/discretization/ode_system.h"
#include "nsfr/time/time_settings.h"

namespace nsfr {

/// All that a stepper needs, besides the state, to go on to the bit after a checkpoint.
struct TimeState {
  double time = 0;
  double dt = 0; ///< of the last step
  std::uint64_t steps = 0;
  std::uint64_t rejected_steps = 0;
  std::uint64_t rhs_evaluations = 0;
  std::map<std::string, double> memory; ///< of the step control; a missing entry starts afresh

  double recall(const std::string& name, double afresh = 0) const {
    const auto entry = memory.find(name);
    return entry == memory.end() ? afresh : entry->second;
  }
  /// How many points were evaluated, summed over all stages, if the mesh now has `n_points`.
  double point_stages(double n_points) const {
    return n_points * static_cast<double>(rhs_evaluations) - recall(spared_key);
  }
  /// For evaluations that did not take all of the points that the mesh now has.
  void spare(double point_stages) { memory[spared_key] += point_stages; }

private:
  static inline const std::string spared_key = "spared_point_stages";
};

/// Why a step could not be taken.
struct StepFailure {
  std::string cause;
  std::string remedy;
  /// Whether the cause says where, as in "a value is not finite at (0.5, 0.25)".
  bool names_place = false;
  /// Of a steady solve: a shock that is not captured would explain the failure.
  bool may_be_shock = false;
};

/// The failure of a state that is not admissible. Its remedy suits a state that no step has made.
StepFailure inadmissible_state(const Survey& survey, const OdeTraits& traits);
/// End or Max steps is reached.
bool has_ended(const TimeSettings& settings, const TimeState& state);

class TimeStepper {
public:
  virtual ~TimeStepper() = default;

  virtual TimeState& state() = 0;
  /// Before the run, once the solution and state() are in place.
  virtual void begin(const StateVector& /*u*/) {}

  /// In place of begin(), for a new stepper that takes over state() after the mesh has changed.
  virtual void begin_on_new_mesh(const StateVector& u) { begin(u); }

  /// The step at CFL = 1; infinite if nothing moves.
  virtual double stability_limit(const StateVector& u) = 0;
  /// The step that the run would take now.
  virtual double planned_step(const StateVector& u) = 0;
  /// Before the run: a fixed step above the limit, for one.
  virtual std::vector<Complaint> warnings(const StateVector& u) = 0;

  /// One step towards `stop`, never past it; on arrival state().time == stop exactly.
  /// After a failure u is not admissible, or is the last good state; the time and the count of
  /// steps are still those of the last good state.
  virtual std::optional<StepFailure> step(StateVector& u, double stop) = 0;
  virtual bool finished() const = 0;
};

std::unique_ptr<TimeStepper> make_time_stepper(const TimeSettings& settings, OdeSystem& system);

} // namespace nsfr
