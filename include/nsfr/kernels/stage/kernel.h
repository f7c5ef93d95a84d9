// The one interface between the discretization and the work on batches of cells.
#pragma once

#include <memory>
#include <vector>

#include "nsfr/kernels/core/kernel_context.h"
#include "nsfr/kernels/core/kernel_settings.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {

/// The batches first, ..., last - 1.
struct BatchRange {
  int first;
  int last;
};

struct RankSurvey {
  double wave_rate = 0; ///< infinite if a cell is not admissible
  double diffusion_rate = 0;
  int fastest_cell = -1; ///< batch × width + lane
};

/// k = a k + dt u_t, then u += b k; then u is limited, and its traces are taken.
struct StageUpdate {
  double a;
  double b;
  double dt;
  double* u;
  double* k;
  double* traces;
  RankSurvey* survey; ///< of the new u, or null
};

/// Sums and minima over a rank's cells.
struct RankTotals {
  std::vector<double> conserved;
  double entropy = 0;
  double entropy_rate = 0;
  double entropy_balance = 0;
  std::vector<double> diagnostics; ///< the law's, then its viscous ones
};

/// At the nodes of one cell's boundary face, as [face node][component]. All point outward.
struct BoundaryFluxes {
  std::vector<double> normals;
  std::vector<double> inviscid;
  std::vector<double> viscous; ///< of the variables that have one
};

class Kernel {
public:
  virtual ~Kernel() = default;
  virtual const StageSizes& sizes() const = 0;

  virtual void take_traces(const double* u, double* traces) = 0;
  /// Restores positivity, and then takes the traces.
  virtual void limit(double* u, double* traces) = 0;
  virtual void prepare_viscous(BatchRange range, const StageInput& input) = 0;

  // Three last steps for the time derivative of a batch while it is in cache.
  /// Adds the entropy balance to `balance`, if that is given.
  virtual void store_rate(BatchRange range, const StageInput& input, double* dudt,
                          double* balance) = 0;
  virtual void advance(BatchRange range, const StageInput& input, const StageUpdate& update) = 0;
  virtual void measure(BatchRange range, const StageInput& input, RankTotals& totals) = 0;

  virtual RankSurvey survey(const double* u) = 0;
  virtual std::vector<CellRates<double>> survey_cells(const double* u, int batch) = 0;
  /// Of each lane of each batch.
  virtual std::vector<double> blending_factors(const double* traces) = 0;
  virtual BoundaryFluxes boundary_fluxes(const StageInput& input, int batch, int face,
                                         int lane) = 0;

  /// Multiplies by (M + K)⁻¹ M.
  virtual void filter(double* values) = 0;
  /// This rank's parts of OdeSystem's functions of the same names.
  virtual double entropy(const double* u) = 0;
  virtual double entropy_slope(const double* u, const double* direction) = 0;
};

std::unique_ptr<Kernel> make_kernel(const BatchedMesh& mesh, const Model& model,
                                    const KernelChoice& choice, const KernelOptions& options);
/// The tuned kernel on dual numbers. The upper half of the mesh's lanes holds derivatives.
std::unique_ptr<Kernel> make_dual_kernel(const BatchedMesh& doubled_mesh, const Model& model,
                                         const KernelOptions& options);

} // namespace nsfr
