// The interface between the discretization and the work on batches of cells.
#pragma once

#include <memory>
#include <vector>

#include "nsfr/kernels/core/kernel_context.h"
#include "nsfr/kernels/core/kernel_settings.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {

/// The batches first, ..., last - 1. A pass must take all batches, in their order.
struct BatchRange {
  int first;
  int last;
};

/// The arrays that a stage reads, each for the whole rank.
struct StageInput {
  ConstView<double> u;
  ConstView<double> boundary_data; ///< a face of states for each boundary face
  ConstView<double> source;        ///< added to u_t, unless it is empty
};

struct RankSurvey {
  double wave_rate = 0; ///< infinite if a cell is not admissible
  double diffusion_rate = 0;
  double troubled_rate = 0;
  double source_rate = 0;
  int fastest_cell = -1; ///< batch × width + lane
};

/// k = a k + dt u_t, then u += b k; then u is limited, and its traces are taken.
struct StageUpdate {
  double a;
  double b;
  double dt;
  View<double> u;
  View<double> k;
  RankSurvey* survey; ///< of the new u, or null
};

/// One of a kernel's arrays of faces, as ranks exchange it. It is empty if the kernel has no use
/// for it.
struct FaceArray {
  View<std::byte> bytes;
  std::size_t bytes_per_face = 0;
};

/// What is shared at faces: for the viscous pass, and for the last pass.
enum class FaceWork { viscous_values, fluxes };

/// What a time step needs.
class StageKernel {
public:
  virtual ~StageKernel() = default;

  /// Before any other call, if the options promise a potential.
  virtual void set_potential(const PotentialValues& values) = 0;

  virtual const FacePlan& face_plan() const = 0;
  /// By the slots of that plan.
  virtual FaceArray traces() = 0;
  /// These two are by face number.
  virtual FaceArray viscous_traces() = 0;
  virtual FaceArray signals() = 0;

  /// These two copy their values to the StageArrays of the same names.
  virtual void set_held_troubles(ConstView<double> values) = 0;
  virtual void set_wall_closeness(ConstView<double> values) = 0;

  /// Sets the traces, troubles and signals, which the passes below expect to be those of their u.
  virtual void take_traces(ConstView<double> u) = 0;
  /// For batches of mortars, whose traces must all have come. Either work passes on the signals.
  virtual void join_hanging_faces(BatchRange mortars, FaceWork work) = 0;
  /// Comes before each other pass of a viscous law, and sets the viscous traces.
  virtual void prepare_viscous(BatchRange range, const StageInput& input) = 0;
  virtual void store_rate(BatchRange range, const StageInput& input, View<double> dudt) = 0;
  virtual void advance(BatchRange range, const StageInput& input, const StageUpdate& update) = 0;
  /// Once all batches have advanced.
  virtual void finish_advance() = 0;
  /// With shock capturing it needs the traces of `u`.
  virtual RankSurvey survey(ConstView<double> u) = 0;
};

/// Sums and minima over a rank's cells.
struct RankTotals {
  std::vector<double> conserved;
  double entropy = 0;
  double entropy_rate = 0;
  double entropy_balance = 0;
  double potential_energy = 0;
  std::vector<double> diagnostics; ///< the law's, then its viscous ones
};

/// As [boundary face][face node][component]. All point outward.
struct BoundaryFluxes {
  std::vector<double> normals;
  std::vector<double> inviscid;
  std::vector<double> viscous;           ///< of the variables that have one
  std::vector<double> states;            ///< just inside
  std::vector<double> viscous_variables; ///< as the condition sets them
};

/// What the rest of a run needs besides. It is always in double precision.
class Kernel : public StageKernel {
public:
  /// Restores positivity, and then takes the traces.
  virtual void limit(View<double> u) = 0;
  /// Takes one batch's traces, after restoring positivity if shocks are captured.
  virtual void renew_traces(int batch, View<double> u) = 0;
  /// For a batch that a pass leaves out: only the values or fluxes that it hands to later batches.
  virtual void hand_over(int batch, const StageInput& input, FaceWork work) = 0;
  /// See StageArrays.
  virtual ConstView<double> outflows() const = 0;
  /// Multiplies by (M + K)⁻¹ M.
  virtual void filter(View<double> values) = 0;

  /// As store_rate(), and adds the entropy balance to `balance`.
  virtual void store_rate_and_balance(BatchRange range, const StageInput& input, View<double> dudt,
                                      double& balance) = 0;
  /// In place of prepare_viscous(). Adds to `totals` and sets `at_boundaries`, if they are given.
  virtual void measure_viscous(BatchRange range, const StageInput& input, RankTotals* totals,
                               View<double> at_boundaries) = 0;
  virtual void measure(BatchRange range, const StageInput& input, RankTotals& totals) = 0;
  /// Sets all but the viscous part.
  virtual void measure_boundaries(const StageInput& input, BoundaryFluxes& fluxes) = 0;

  virtual std::vector<CellRates<double>> survey_cells(ConstView<double> u, int batch) = 0;
  /// Of each lane of each batch, from the troubles and signals.
  virtual std::vector<double> blending_factors() = 0;
  /// Likewise, from the last traces.
  virtual std::vector<double> cell_troubles() = 0;
  /// This rank's parts of OdeSystem's functions of the same names.
  virtual double entropy(ConstView<double> u) = 0;
  virtual double entropy_slope(ConstView<double> u, ConstView<double> direction) = 0;
};

std::unique_ptr<Kernel> make_kernel(const BatchedMesh& mesh, const Model& model,
                                    const KernelChoice& choice, const KernelOptions& options);

/// The tuned kernel on dual numbers. The upper half of the mesh's lanes holds derivatives.
std::unique_ptr<StageKernel> make_dual_kernel(const BatchedMesh& doubled_mesh, const Model& model,
                                              const KernelOptions& options);

/// The tuned kernel in single precision. Each batch of its mesh is two batches of the state.
std::unique_ptr<StageKernel> make_single_precision_kernel(const BatchedMesh& wide_mesh,
                                                          const Model& model,
                                                          const KernelOptions& options);

} // namespace nsfr
