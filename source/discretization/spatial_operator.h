// One rank's part of the equations in space: its batches, their kernel, and the user's formulas.
#pragma once

#include "discretization/batch_geometry.h"
#include "discretization/boundary_data.h"
#include "discretization/bulk_force.h"
#include "discretization/jump_rate.h"
#include "discretization/outlets.h"
#include "discretization/potential_field.h"
#include "discretization/source_term.h"
#include "discretization/stage_driver.h"
#include "discretization/state_sources.h"
#include "discretization/wall_models.h"

namespace nsfr {

/// It is a cache: all of it follows from the mesh and the problem, and none of it from earlier
/// steps. The constructor does not communicate. Results are this rank's parts.
class SpatialOperator {
public:
  SpatialOperator(const Problem& problem, const Mesh& mesh, const KernelOptions& options);
  ~SpatialOperator();
  /// Collective, and the first call: sets up the boundaries that need the other ranks for that.
  void connect(const Mesh& mesh);

  /// Collective, and the first call. Gives the kernels the potential, if there is one.
  void share_potential(const Communicator& communicator);

  const KernelOptions& options() const { return options_; }
  const Mesh& mesh() const { return mesh_; }
  const CellBatches& cells() const { return cells_; }
  const GeometryTotals& geometry_totals() const { return geometry_totals_; }
  const BoundaryData& boundary_data() const { return boundary_data_; }
  Outlets& outlets() { return outlets_; }
  const PotentialField& potential() const { return potential_; }
  StateSources& state_sources() { return state_sources_; }
  Kernel& kernel() { return *kernel_; }
  const std::vector<double>& boundary_wave_rates(double time) {
    return boundary_data_.wave_rates(time);
  }
  StageDriver& driver() { return driver_; }
  StageInput input_for(double time, const StateVector& u);
  /// Collective: the boundaries' data, with all that outlets and modelled walls take from `u`.
  ConstView<double> boundary_data_for(double time, const StateVector& u);

  // These two are collective, and need a Bulk velocity.
  void impose_bulk_velocity(StateVector& u) { bulk_force_->impose(u); }
  Point bulk_force(double time, const StateVector& u);

  /// For a law that needs it, before any other work; see wall_distance.h.
  void set_wall_closeness(std::vector<double> values);
  const std::vector<double>& wall_closeness() const { return wall_closeness_; }
  /// See Linearization.
  void hold_troubles(const std::vector<double>& troubles);
  std::vector<double> cell_troubles(const StateVector& u);

  // In the scheme's precision:
  void store_rate(double time, const StateVector& u, StateVector& dudt);
  void advance(const LowStorageStage& stage, StateVector& u, StateVector& k);
  RankSurvey survey(double time, const StateVector& u);

  // In double precision:
  double store_rate_and_balance(double time, const StateVector& u, StateVector& dudt);
  RankTotals measure(double time, const StateVector& u);
  const BoundaryFluxes& boundary_fluxes(double time, const StateVector& u);
  /// By position.
  std::vector<double> blending_factors(const StateVector& u);
  void limit(StateVector& u);
  bool has_finite_traces(const StateVector& u);

  /// Evaluates the formulas at `time`, and gives the earliest fault that they have had so far.
  std::optional<FormulaFault> formula_fault(double time);

private:
  struct SinglePrecision;

  StageDriver& stepping_driver();
  /// Brings other ranks' traces and signals.
  void complete_traces(const StateVector& u);

  const Problem& problem_;
  const Mesh& mesh_;
  KernelOptions options_;
  CellBatches cells_;
  GeometryTotals geometry_totals_;
  std::unique_ptr<Kernel> kernel_;
  StageDriver driver_;
  std::unique_ptr<SinglePrecision> single_precision_;
  BoundaryData boundary_data_;
  Outlets outlets_;
  SourceTerm source_;
  StateSources state_sources_;
  PotentialField potential_;
  JumpRate jump_rate_;
  std::unique_ptr<WallModels> wall_models_;
  std::unique_ptr<BulkForce> bulk_force_;

  std::vector<double> wall_closeness_;
  BoundaryFluxes boundary_fluxes_;
  std::pair<double, std::uint64_t> boundary_fluxes_moment_; ///< their time and revision
};

} // namespace nsfr
