#include "discretization/spatial_operator.h"

namespace nsfr {
namespace {

/// Gmsh places nodes only to about 1e-11, and the matrix kernels would refuse its squares. The
/// tuned kernel can follow such noise, and must, to conserve to rounding.
double affine_tolerance(KernelKind kind) {
  return kind == KernelKind::tuned ? 0 : 1e-9;
}

} // namespace

SpatialOperator::SpatialOperator(const Problem& problem, const Mesh& mesh,
                                 const KernelOptions& options)
    : problem_(problem),
      cells_(mesh,
             CellOperators(problem.scheme.line, mesh.dimension(), problem.equation().n_variables()),
             problem.scheme.kernel.width(), problem.boundaries),
      geometry_totals_(
          compute_geometry(mesh, cells_, affine_tolerance(problem.scheme.kernel.kind))),
      kernel_(make_kernel(cells_.batched, *problem.model, problem.scheme.kernel, options)),
      boundary_data_(problem, mesh, cells_),
      source_(problem, mesh, cells_, *kernel_),
      jump_rate_(cells_.batched, *problem.model, *kernel_),
      halo_(mesh.communicator(), cells_.halo, kernel_->sizes().trace),
      traces_(cells_.n_slots * kernel_->sizes().trace),
      next_traces_(traces_.size()),
      viscous_rate_(
          cells_.batched.offset(cells_.batched.n_batches(), kernel_->sizes().viscous_rate)),
      viscous_traces_(cells_.n_slots * kernel_->sizes().viscous_trace) {
  if (geometry_totals_.curved_cells > 0 && problem.scheme.kernel.kind != KernelKind::tuned)
    throw input_error(problem.scheme.kernel_origin,
                      "this needs a matrix kernel, and those need cells that are parallelograms",
                      "Leave it at its default on this mesh");
}

void SpatialOperator::update_traces(const StateVector& u) {
  if (traces_revision_ != u.revision())
    kernel_->take_traces(u.data(), traces_.data());
  traces_revision_ = u.revision();
}

StageInput SpatialOperator::input_for(double time, const StateVector& u) {
  update_traces(u);
  return {u.data(),         traces_.data(),       boundary_data_.at(time),
          source_.at(time), viscous_rate_.data(), viscous_traces_.data()};
}

template <typename Work>
void SpatialOperator::overlap(double* traces, int slot_size, const Work& work) {
  const int n_inner = cells_.n_inner_batches;
  halo_.start(traces, slot_size);
  work(BatchRange{0, n_inner / 2});
  halo_.make_progress();
  work(BatchRange{n_inner / 2, n_inner});
  halo_.finish();
  work(BatchRange{n_inner, cells_.batched.n_batches()});
}

template <typename Work>
void SpatialOperator::run_stage(double time, const StateVector& u, const Work& work) {
  const StageInput input = input_for(time, u);
  const StageSizes& sizes = kernel_->sizes();
  const auto main_pass = [&](BatchRange range) { work(range, input); };
  if (!problem_.equation().viscous) {
    overlap(traces_.data(), sizes.trace, main_pass);
    return;
  }
  overlap(traces_.data(), sizes.trace,
          [&](BatchRange range) { kernel_->prepare_viscous(range, input); });
  overlap(viscous_traces_.data(), sizes.viscous_trace, main_pass);
}

void SpatialOperator::store_rate(double time, const StateVector& u, StateVector& dudt,
                                 double* balance) {
  double* rate = dudt.edit();
  run_stage(time, u, [&](BatchRange range, const StageInput& input) {
    kernel_->store_rate(range, input, rate, balance);
  });
}

void SpatialOperator::advance(const LowStorageStage& stage, StateVector& u, StateVector& k) {
  update_traces(u);
  RankSurvey survey;
  const StageUpdate update{stage.a,
                           stage.b,
                           stage.dt,
                           u.edit(),
                           k.edit(),
                           next_traces_.data(),
                           stage.last ? &survey : nullptr};
  // The traces belong to the new revision: first to its old values, and after the swap to its new.
  traces_revision_ = u.revision();
  run_stage(stage.time, u, [&](BatchRange range, const StageInput& input) {
    kernel_->advance(range, input, update);
  });
  traces_.swap(next_traces_);
  if (stage.last) {
    survey_ = survey;
    survey_revision_ = u.revision();
  }
}

RankTotals SpatialOperator::measure(double time, const StateVector& u) {
  const EquationInfo& equation = problem_.equation();
  RankTotals totals;
  totals.conserved.resize(equation.conserved.size());
  for (const Diagnostic& diagnostic : equation.diagnostics)
    totals.diagnostics.push_back(diagnostic.reduction == Reduction::minimum ? HUGE_VAL : 0);
  totals.diagnostics.resize(equation.diagnostics.size() + equation.viscous_diagnostics.size());
  run_stage(time, u, [&](BatchRange range, const StageInput& input) {
    kernel_->measure(range, input, totals);
  });
  return totals;
}

void SpatialOperator::limit(StateVector& u) {
  kernel_->limit(u.edit(), traces_.data());
  traces_revision_ = u.revision();
}

bool SpatialOperator::has_finite_traces(const StateVector& u) {
  update_traces(u);
  const std::size_t own = cells_.batched.sources.size() * kernel_->sizes().trace;
  return std::all_of(traces_.data(), traces_.data() + own,
                     [](double value) { return std::isfinite(value); });
}

RankSurvey SpatialOperator::survey(double time, const StateVector& u) {
  if (survey_revision_ != u.revision())
    survey_ = kernel_->survey(u.data());
  survey_revision_ = u.revision();
  RankSurvey result = survey_;
  result.wave_rate = std::max(result.wave_rate, boundary_data_.wave_rate(time));
  if (jump_rate_.applies())
    result.wave_rate = std::max(result.wave_rate, jump_rate_.largest(complete_traces(u)));
  return result;
}

const double* SpatialOperator::complete_traces(const StateVector& u) {
  update_traces(u);
  halo_.start(traces_.data(), kernel_->sizes().trace);
  halo_.finish();
  return traces_.data();
}

StageInput SpatialOperator::complete_input(double time, const StateVector& u) {
  complete_traces(u);
  return input_for(time, u);
}

} // namespace nsfr
