// The loops over batches, and what becomes of each batch's time derivative.
//
// A file that includes this compiles all the workers for its number type.
#pragma once

#include "kernels/core/cell_norm.template.h"
#include "kernels/core/faces.template.h"
#include "kernels/core/projection.template.h"
#include "kernels/core/sweeps.template.h"
#include "kernels/shocks/captured_faces.template.h"
#include "kernels/shocks/positivity_limiter.template.h"
#include "kernels/shocks/shock_indicator.template.h"
#include "kernels/shocks/subcell_scheme.template.h"
#include "kernels/stage/cell_integrals.h"
#include "kernels/stage/tuned_rate.h"
#include "kernels/viscous/viscous_terms.template.h"

#include "kernels/stage/prefetch_planner.h"
#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

/// The tuned kernel at width 1, or a matrix kernel.
std::unique_ptr<Kernel> make_single_lane_kernel(const BatchedMesh& mesh, const Model& model,
                                                const KernelChoice& choice,
                                                const KernelOptions& options);

template <typename Number>
class BatchKernel final : public Kernel {
public:
  template <typename MakeRate>
  BatchKernel(const BatchedMesh& mesh, std::unique_ptr<Physics<Number>> physics,
              const EquationInfo& equation, const KernelOptions& options, const MakeRate& make_rate)
      : physics_(std::move(physics)),
        context_(mesh, *physics_, equation, options),
        cell_rate_(make_rate(context_)),
        rate_(mesh.operators.state_size()),
        viscous_measures_(equation.viscous_diagnostics.size() * mesh.operators.quadrature.size()) {
    if (physics_->viscous())
      viscous_.emplace(context_);
  }

  const StageSizes& sizes() const override { return context_.sizes; }

  void take_traces(const double* u, double* traces) override {
    for (int batch = 0; batch < n_batches(); ++batch) {
      const Number* state = context_.state(u, batch);
      store_traces(batch,
                   context_.options.shock_capturing ? captured_faces_.of(batch, state)
                                                    : plain_faces(batch, state),
                   traces);
    }
  }

  void limit(double* u, double* traces) override {
    for (int batch = 0; batch < n_batches(); ++batch) {
      Number* state = context_.state(u, batch);
      store_traces(batch, limiter_.apply(batch, state), traces);
    }
  }

  void prepare_viscous(BatchRange range, const StageInput& input) override {
    for (int batch = range.first; batch < range.last; ++batch) {
      prefetches_.plan_viscous_pass(input, batch);
      viscous_->prepare(input, batch, volume_states(input, batch));
    }
  }

  void store_rate(BatchRange range, const StageInput& input, double* dudt,
                  double* balance) override {
    for (int batch = range.first; batch < range.last; ++batch) {
      prefetches_.plan_stage(input, batch, nullptr, nullptr);
      compute_rate(input, batch, context_.state(dudt, batch), balance);
    }
  }

  void advance(BatchRange range, const StageInput& input, const StageUpdate& update) override {
    const int size = context_.operators.state_size();
    const Number a(update.a);
    const Number b(update.b);
    const Number dt(update.dt);
    const bool keeps_k = update.a != 0;
    Number* rate = rate_.data();
    for (int batch = range.first; batch < range.last; ++batch) {
      prefetches_.plan_stage(input, batch, update.k, update.traces);
      compute_rate(input, batch, rate, nullptr);
      Number* u = context_.state(update.u, batch);
      Number* k = context_.state(update.k, batch);
      for (int i = 0; i < size; ++i) {
        const Number next = keeps_k ? a * k[i] + dt * rate[i] : dt * rate[i];
        k[i] = next;
        u[i] += b * next;
      }
      store_traces(
          batch,
          context_.options.shock_capturing ? limiter_.apply(batch, u) : plain_faces(batch, u),
          update.traces);
      if (update.survey)
        add_to_survey(batch, u, *update.survey);
    }
  }

  void measure(BatchRange range, const StageInput& input, RankTotals& totals) override {
    const EquationInfo& equation = context_.equation;
    for (int batch = range.first; batch < range.last; ++batch) {
      const Number* u = context_.state(input.u, batch);
      prefetches_.plan_stage(input, batch, nullptr, nullptr);
      compute_rate(input, batch, rate_.data(), &totals.entropy_balance);
      integrals_.add_state(batch, u, totals);
      if (!equation.quadratic_entropy)
        totals.entropy_rate += integrals_.entropy_slope(batch, u, rate_.data());
      if (!viscous_)
        continue;
      const int count = static_cast<int>(equation.viscous_diagnostics.size());
      viscous_->measure(input, batch, volume_states(input, batch), viscous_measures_.data());
      for (int k = 0; k < count; ++k)
        totals.diagnostics[equation.diagnostics.size() + k] +=
            integrals_.integral(batch, viscous_measures_.data(), count, k);
    }
  }

  RankSurvey survey(const double* u) override {
    RankSurvey result;
    for (int batch = 0; batch < n_batches(); ++batch)
      add_to_survey(batch, context_.state(u, batch), result);
    return result;
  }

  std::vector<CellRates<double>> survey_cells(const double* u, int batch) override {
    const CellRates<Number> rates = rates_of(batch, context_.state(u, batch));
    std::vector<CellRates<double>> by_cell(context_.mesh.batches[batch].n_cells);
    for (std::size_t l = 0; l < by_cell.size(); ++l)
      by_cell[l] = {lane(rates.wave, l), lane(rates.diffusion, l)};
    return by_cell;
  }

  std::vector<double> blending_factors(const double* traces) override {
    std::vector<double> factors;
    for (int batch = 0; batch < n_batches(); ++batch) {
      const Number factor = blending_factor(context_, traces, batch);
      for (int l = 0; l < width_of<Number>; ++l)
        factors.push_back(lane(factor, l));
    }
    return factors;
  }

  BoundaryFluxes boundary_fluxes(const StageInput& input, int batch, int face,
                                 int cell_lane) override {
    const int size = context_.operators.face_size();
    faces_.load(input, batch, face / 2);
    faces_.inviscid_flux(face_fluxes_.data());
    const FaceStates<Number> side = faces_.side(face % 2);
    BoundaryFluxes result{
        lane_values(side.normals, side.count * context_.equation.dimension, cell_lane),
        lane_values(&face_fluxes_[face % 2 * size], size, cell_lane),
        {}};
    if (viscous_)
      result.viscous =
          viscous_->boundary_flux(input, batch, face, cell_lane, volume_states(input, batch));
    return result;
  }

  void filter(double* values) override {
    for (int batch = 0; batch < n_batches(); ++batch)
      norm_.filter(batch, context_.state(values, batch));
  }

  double entropy(const double* u) override {
    return long_sum([&](int batch) { return integrals_.entropy(batch, context_.state(u, batch)); });
  }

  double entropy_slope(const double* u, const double* direction) override {
    return long_sum([&](int batch) {
      return integrals_.entropy_slope(batch, context_.state(u, batch),
                                      context_.state(direction, batch));
    });
  }

private:
  int n_batches() const { return context_.mesh.n_batches(); }

  const Number* volume_states(const StageInput& input, int batch) {
    return projection_.volume_states(batch, context_.state(input.u, batch));
  }

  /// Relaxation takes differences of these sums, so their errors must not grow with the mesh.
  template <typename Term>
  double long_sum(const Term& term) const {
    long double sum = 0;
    for (int batch = 0; batch < n_batches(); ++batch)
      sum += term(batch);
    return static_cast<double>(sum);
  }

  void compute_rate(const StageInput& input, int batch, Number* rate, double* balance) {
    Number of_each_cell(0.);
    cell_rate_->compute(input, batch, rate, balance ? &of_each_cell : nullptr);
    if (balance)
      *balance += integrals_.sum(batch, of_each_cell);
    if (!input.source)
      return;
    const Number* source = context_.state(input.source, batch);
    for (int i = 0, size = context_.operators.state_size(); i < size; ++i)
      rate[i] += source[i];
    if (balance)
      *balance += integrals_.source_balance(batch, context_.state(input.u, batch), source);
  }

  CellFaces<Number> plain_faces(int batch, const Number* u) {
    return {projection_.face_states(batch, u), Number(0.)};
  }

  void store_traces(int batch, const CellFaces<Number>& faces, double* traces) {
    const int size = context_.operators.face_size();
    const int stride = context_.sizes.trace;
    const bool captures = context_.options.shock_capturing;
    for (int face = 0; face < context_.operators.state.n_faces(); ++face) {
      double* slots = traces + context_.mesh.slot(batch, face) * stride;
      store_lanes(faces.states + face * size, size, stride, slots);
      if (captures)
        store_lanes(&faces.blending, 1, stride, slots + size);
    }
  }

  CellRates<Number> rates_of(int batch, const Number* u) {
    // All of a captured shock's stiffness would stall the run, which can repeat a step instead.
    const double most_stiffening = context_.options.shock_capturing ? 2 : HUGE_VAL;
    return physics_->survey(context_.operators.quadrature.size(), projection_.interpolated(u),
                            context_.geometry(batch), most_stiffening);
  }

  void add_to_survey(int batch, const Number* u, RankSurvey& survey) {
    const CellRates<Number> rates = rates_of(batch, u);
    for (int l = 0; l < context_.mesh.batches[batch].n_cells; ++l) {
      survey.diffusion_rate = std::max(survey.diffusion_rate, lane(rates.diffusion, l));
      if (lane(rates.wave, l) > survey.wave_rate) {
        survey.wave_rate = lane(rates.wave, l);
        survey.fastest_cell = batch * width_of<Number> + l;
      }
    }
  }

  std::unique_ptr<Physics<Number>> physics_;
  KernelContext<Number> context_;
  std::unique_ptr<CellRate<Number>> cell_rate_;
  PrefetchPlanner prefetches_{context_.mesh, context_.sizes, physics_->prefetches()};
  Projection<Number> projection_{context_};
  FacePair<Number> faces_{context_};
  CellNorm<Number> norm_{context_};
  CellIntegrals<Number> integrals_{context_};
  CapturedFaces<Number> captured_faces_{context_};
  PositivityLimiter<Number> limiter_{context_};
  std::optional<ViscousTerms<Number>> viscous_;
  AlignedVector<Number> rate_, viscous_measures_;
  AlignedVector<Number> face_fluxes_ = AlignedVector<Number>(2 * context_.operators.face_size());
};

template <typename Number>
std::unique_ptr<CellRate<Number>> make_tuned_rate(const KernelContext<Number>& context) {
  return std::make_unique<TunedRate<Number>>(context);
}

} // namespace nsfr
