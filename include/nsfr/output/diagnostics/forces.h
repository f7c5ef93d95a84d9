// What the fluid does to the boundaries that Output/Forces names.
#pragma once

#include <string>
#include <vector>

#include "nsfr/discretization/gauges.h"
#include "nsfr/discretization/nodal_space.h"
#include "nsfr/output/diagnostics/output_settings.h"
#include "nsfr/output/files/run_directory.h"

namespace nsfr {

class Forces {
public:
  /// The mesh must have these boundaries; read_output_settings() sees to that.
  Forces(const NodalSpace& space, Gauges& gauges, const OutputSettings& settings);

  /// The history's columns force_x_<name>, ..., and for a viscous law their parts
  /// pressure_force_x_<name>, ... and viscous_force_x_<name>, ...
  static std::vector<std::string> columns(const std::string& name, const EquationInfo& equation);
  /// mass_flow_<name>; for a gas heat_flow_<name>; with a reference state lift_<name>, drag_<name>
  /// and moment_<name>.
  static std::vector<std::string> later_columns(const std::string& name,
                                                const EquationInfo& equation, bool has_reference);
  /// The two kinds of column, for each boundary. The second kind ends a row of the history.
  struct Totals {
    std::vector<NamedValue> forces, later;
  };
  /// Collective.
  Totals totals(double time, const StateVector& u) const;

  /// Collective: writes wall_<name>.csv for each boundary.
  void write_walls(double time, const StateVector& u, RunDirectory& directory) const;
  static bool is_wall_file(const std::string& name);

private:
  struct Wall {
    std::string name; ///< as the user wrote it
    std::vector<int> boundaries;
  };

  std::vector<BoundarySample> samples(double time, const StateVector& u, const Wall& wall) const;

  const NodalSpace& space_;
  Gauges& gauges_;
  std::vector<Wall> walls_;
  std::optional<ReferenceFlow> reference_;
};

} // namespace nsfr
