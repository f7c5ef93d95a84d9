// Fits the mesh to a state and to the Adaptivity section, and says when that is due again.
#pragma once

#include "nsfr/adaptivity/adaptivity_settings.h"
#include "nsfr/base/formula_field.h"
#include "nsfr/discretization/discretization.h"
#include "nsfr/mesh/forest/cell_records.h"
#include "nsfr/time/time_stepper.h"

namespace nsfr {

class ChangePlanner;

/// Every call is collective. A record is a cell's state, and then any values at the same nodes that
/// are only carried along. All that it learns from step to step is in TimeState::memory.
class Adapter {
public:
  /// The memory holds up to `affordable_cells`.
  Adapter(AdaptivitySettings settings, Discretization& discretization, double affordable_cells);

  /// Fits the mesh to Fields/Initial, which is evaluated anew on each level.
  void fit_initial_state();

  enum class Goal {
    prescribed, ///< only Region, Boundaries, Levels and Max cells count
    follow,     ///< the indicator moves each cell by a level at most
    settle      ///< it may halve again and again, for a state that comes from another mesh
  };
  /// Returns whether the mesh has changed. The discretization has then been rebuilt, and `records`
  /// are those of the new cells.
  bool adapt(Goal goal, TimeState& now, double time, CellRecords& records);

  /// Call once after each step that has a time, with the wave rate of the new state.
  bool is_due(TimeState& now, double wave_rate);

  /// What the user must be told, once.
  std::vector<Complaint> take_warnings() { return std::exchange(warnings_, {}); }

private:
  struct Round {
    std::vector<double> times; ///< for Region
    bool judges = false;
    bool may_join = false;
  };

  bool change_mesh(const Round& round, const CellRecords& records);
  std::vector<int> least_levels(const std::vector<double>& times);
  bool change_within_cap(const ChangePlanner& planner);
  void finish_changes();
  double cap() const;
  void note_cap();
  int finest_level();
  bool has_left_region(double time);

  AdaptivitySettings settings_;
  Discretization& discretization_;
  Mesh& mesh_;
  double affordable_cells_;
  bool is_capped_ = false; ///< in the last adaptation
  bool has_warned_ = false;
  std::vector<Complaint> warnings_;
  std::optional<int> finest_level_;
  std::optional<FormulaField> region_; ///< at the cells' centres, if it moves
  std::vector<double> region_values_;
};

} // namespace nsfr
