// The loops over batches that measure a state, for the history, the forces and the step control.
#pragma once

#include "kernels/stage/batch_stages.h"
#include "kernels/stage/cell_integrals.h"

namespace nsfr {

/// The tuned kernel at width 1, or a matrix kernel.
std::unique_ptr<Kernel> make_single_lane_kernel(const BatchedMesh& mesh, const Model& model,
                                                const KernelChoice& choice,
                                                const KernelOptions& options);

template <typename Number>
class BatchKernel final : public BatchStages<Number, Kernel> {
  using Stages = BatchStages<Number, Kernel>;
  using Stages::context_, Stages::n_batches, Stages::rate_, Stages::state_, Stages::viscous_;

public:
  using Stages::Stages;

  void limit(View<double> vector) override {
    for (int batch = 0; batch < n_batches(); ++batch) {
      const View<Number> u = state_.part(vector, batch).template as<Number>();
      this->store_traces(batch, u, this->limiter_.apply(batch, u), context_.arrays.signals);
    }
  }

  void renew_traces(int batch, View<double> vector) override {
    const View<Number> u = state_.part(vector, batch).template as<Number>();
    this->store_traces(
        batch, u, this->captures() ? this->limiter_.apply(batch, u) : this->plain_faces(batch, u),
        context_.arrays.signals);
  }

  void hand_over(int batch, const StageInput& input, FaceWork work) override {
    const BatchInput<Number> of_batch = this->input_of(input, batch);
    for (int d = 0; d < context_.operators.state.dimension; ++d) {
      if (work == FaceWork::viscous_values) {
        viscous_->share_values(of_batch, d);
      } else {
        faces_.turn_to(of_batch, d);
        faces_.inviscid_flux(face_flux_);
      }
    }
  }

  ConstView<double> outflows() const override {
    return view(context_.arrays.outflows).template as<double>();
  }

  void filter(View<double> values) override {
    for (int batch = 0; batch < n_batches(); ++batch)
      norm_.filter(batch, state_.part(values, batch).template as<Number>());
  }

  void store_rate_and_balance(BatchRange range, const StageInput& input, View<double> dudt,
                              double& balance) override {
    for (int batch = range.first; batch < range.last; ++batch) {
      balance += compute_rate_and_balance(input, batch);
      state_.write(rate_, dudt, batch);
    }
  }

  void measure_viscous(BatchRange range, const StageInput& input, RankTotals* totals,
                       View<double> at_boundaries) override {
    const EquationInfo& equation = context_.equation;
    const int count = static_cast<int>(equation.viscous_diagnostics.size());
    for (int batch = range.first; batch < range.last; ++batch) {
      const ConstView<Number> states = this->take_gradients(input, batch);
      if (totals)
        viscous_->measure(states, viscous_measures_);
      for (int k = 0; totals && k < count; ++k)
        totals->diagnostics[equation.diagnostics.size() + k] +=
            integrals_.integral(batch, viscous_measures_, count, k);
      viscous_->store_fluxes(at_boundaries);
    }
  }

  void measure(BatchRange range, const StageInput& input, RankTotals& totals) override {
    for (int batch = range.first; batch < range.last; ++batch) {
      const ConstView<Number> u = state_.read(input.u, batch);
      totals.entropy_balance += compute_rate_and_balance(input, batch);
      integrals_.add_state(batch, u, totals);
      if (!context_.equation.quadratic_entropy)
        totals.entropy_rate += integrals_.entropy_slope(batch, u, rate_);
    }
  }

  void measure_boundaries(const StageInput& input, BoundaryFluxes& fluxes) override {
    for (int batch = 0; batch < n_batches(); ++batch)
      for (int face = 0;
           context_.mesh.batches[batch].at_boundary && face < context_.operators.state.n_faces();
           ++face) {
        const int side = face % 2;
        faces_.turn_to(this->input_of(input, batch), face / 2);
        const View<Number> flux = view(face_flux_).block(side, context_.sizes.trace);
        faces_.apply_boundaries(side, flux, [&](int type, View<Number> values) {
          faces_.boundary_flux(type, side, values);
        });
        take_boundary_values(side);
        for (int l = 0; l < context_.mesh.batches[batch].n_cells; ++l)
          if (const FaceSource source = context_.sources(batch, face)[l]; source.boundary >= 0) {
            copy_lane(faces_.normals().block(side, faces_.normals().size() / 2), l, source.index,
                      fluxes.normals);
            copy_lane(flux, l, source.index, fluxes.inviscid);
            copy_lane(face_states_, l, source.index, fluxes.states);
            copy_lane(face_variables_, l, source.index, fluxes.viscous_variables);
          }
      }
  }

  std::vector<CellRates<double>> survey_cells(ConstView<double> u, int batch) override {
    const CellRates<Number> rates = this->rates_of(batch, state_.read(u, batch));
    std::vector<CellRates<double>> by_cell(context_.mesh.batches[batch].n_cells);
    for (std::size_t l = 0; l < by_cell.size(); ++l)
      by_cell[l] = {lane(rates.wave, l), lane(rates.diffusion, l)};
    return by_cell;
  }

  std::vector<double> blending_factors() override {
    std::vector<double> factors;
    for (int batch = 0; batch < n_batches(); ++batch) {
      const std::array<Number, 3> strong = strong_shares(context_, batch);
      const Number factor = blending_factor(context_.arrays.cell_troubles[batch],
                                            max(strong[0], max(strong[1], strong[2])));
      for (int l = 0; l < width_of<Number>; ++l)
        factors.push_back(lane(factor, l));
    }
    return factors;
  }

  std::vector<double> cell_troubles() override {
    const ConstView<double> troubles = view(context_.arrays.cell_troubles).template as<double>();
    return {troubles.begin(), troubles.end()};
  }

  double entropy(ConstView<double> u) override {
    return long_sum([&](int batch) { return integrals_.entropy(batch, state_.read(u, batch)); });
  }

  double entropy_slope(ConstView<double> u, ConstView<double> direction) override {
    return long_sum([&](int batch) {
      return integrals_.entropy_slope(batch, state_.read(u, batch), state_.read(direction, batch));
    });
  }

private:
  /// Relaxation takes differences of these sums, so their errors must not grow with the mesh.
  template <typename Term>
  double long_sum(const Term& term) const {
    long double sum = 0;
    for (int batch = 0; batch < n_batches(); ++batch)
      sum += term(batch);
    return static_cast<double>(sum);
  }

  double compute_rate_and_balance(const StageInput& input, int batch) {
    Number of_each_cell(0.);
    this->compute_rate(input, batch, {}, &of_each_cell);
    const double balance = integrals_.sum(batch, of_each_cell);
    if (input.source.empty())
      return balance;
    return balance + integrals_.source_balance(batch, state_.read(input.u, batch),
                                               state_.read(input.source, batch));
  }

  /// Fills face_states_ and face_variables_.
  void take_boundary_values(int side) {
    const FaceStates<Number> face = faces_.side(side);
    const int n = context_.operators.n_variables;
    for (int i = 0; i < face.count; ++i)
      std::copy_n(&face.inside[face.inside_node(i) * n], n, &face_states_[i * n]);
    if (viscous_)
      faces_.apply_boundaries(side, face_variables_, [&](int type, View<Number> values) {
        context_.physics.viscous()->boundary_variables(type, face, values);
      });
  }

  static void copy_lane(ConstView<Number> values, int l, std::size_t block, View<double> out) {
    for (std::size_t i = 0; i < values.size(); ++i)
      out.block(block, values.size())[i] = lane(values[i], l);
  }

  FacePair<Number> faces_{context_};
  CellNorm<Number> norm_{context_};
  CellIntegrals<Number> integrals_{context_};
  AlignedVector<Number> face_flux_ =
      AlignedVector<Number>(2 * context_.operators.face_size(), Number(0.));
  AlignedVector<Number> face_states_ = AlignedVector<Number>(context_.sizes.trace, Number(0.));
  AlignedVector<Number> face_variables_ =
      AlignedVector<Number>(context_.sizes.viscous_trace, Number(0.));
  AlignedVector<Number> viscous_measures_ = AlignedVector<Number>(
      context_.equation.viscous_diagnostics.size() * context_.operators.quadrature.size());
};

} // namespace nsfr
