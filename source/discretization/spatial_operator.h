// Drives the kernel over a rank's batches, while traces travel between ranks.
#pragma once

#include "discretization/batch_geometry.h"
#include "discretization/boundary_data.h"
#include "discretization/halo_exchange.h"
#include "discretization/jump_rate.h"
#include "discretization/source_term.h"
#include "nsfr/discretization/ode_system.h"
#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

/// The constructor does not communicate. Results are this rank's parts.
class SpatialOperator {
public:
  SpatialOperator(const Problem& problem, const Mesh& mesh, const KernelOptions& options);

  const CellBatches& cells() const { return cells_; }
  const GeometryTotals& geometry_totals() const { return geometry_totals_; }
  BoundaryData& boundary_data() { return boundary_data_; }
  Kernel& kernel() { return *kernel_; }

  /// Adds the entropy balance to `balance`, if that is given.
  void store_rate(double time, const StateVector& u, StateVector& dudt, double* balance);
  void advance(const LowStorageStage& stage, StateVector& u, StateVector& k);
  RankTotals measure(double time, const StateVector& u);

  void limit(StateVector& u);
  bool has_finite_traces(const StateVector& u);
  RankSurvey survey(double time, const StateVector& u);

  /// With those of other ranks in place.
  const double* complete_traces(const StateVector& u);
  /// What a stage at `u` would read, but for the viscous arrays.
  StageInput complete_input(double time, const StateVector& u);

private:
  void update_traces(const StateVector& u);
  StageInput input_for(double time, const StateVector& u);
  /// Calls `work(range)` for all batches, and for those at other ranks once `traces` have come.
  template <typename Work>
  void overlap(double* traces, int slot_size, const Work& work);
  /// Calls `work(range, input)` for all batches.
  template <typename Work>
  void run_stage(double time, const StateVector& u, const Work& work);

  const Problem& problem_;
  CellBatches cells_;
  GeometryTotals geometry_totals_;
  std::unique_ptr<Kernel> kernel_;
  BoundaryData boundary_data_;
  SourceTerm source_;
  JumpRate jump_rate_;
  HaloExchange halo_;

  /// A stage reads the neighbours' old traces while it writes its new ones.
  AlignedVector<double> traces_, next_traces_;
  AlignedVector<double> viscous_rate_, viscous_traces_;
  std::uint64_t traces_revision_ = 0;
  RankSurvey survey_;
  std::uint64_t survey_revision_ = 0;
};

} // namespace nsfr
