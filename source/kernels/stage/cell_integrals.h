// Integrals over a batch of cells, for the history and for relaxation.
#pragma once

#include "nsfr/kernels/core/cell_norm.h"
#include "nsfr/kernels/core/extremes.h"
#include "nsfr/kernels/core/projection.h"
#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

/// The results are sums over the batch's real cells.
template <typename Number>
class CellIntegrals {
public:
  explicit CellIntegrals(const KernelContext<Number>& context);

  double sum(int batch, const Number& of_each_cell) const;

  double entropy(int batch, ConstView<Number> u);
  double entropy_slope(int batch, ConstView<Number> u, ConstView<Number> direction);
  /// v̂ᵀ N source: what a source adds to the entropy balance.
  double source_balance(int batch, ConstView<Number> u, ConstView<Number> source);

  /// Adds the conserved variables, the entropy and the law's diagnostics to `totals`.
  void add_state(int batch, ConstView<Number> u, RankTotals& totals);
  /// Of component `first` of `values`, which has `components` at each quadrature node.
  double integral(int batch, ConstView<Number> values, int components, int first) const;

private:
  /// Of the first variable times the potential.
  double potential_energy(int batch, ConstView<Number> u) const;
  double minimum(ConstView<Number> values, int components, int first) const;
  ConstView<Number> measure(ConstView<Number> states);

  const KernelContext<Number>& context_;
  int n_measures_;
  Projection<Number> projection_;
  CellNorm<Number> norm_;
  AlignedVector<Number> measures_;
  mutable AlignedVector<Number> masses_; ///< W J at the quadrature nodes
  mutable int masses_batch_ = -1;
};

template <typename Number>
CellIntegrals<Number>::CellIntegrals(const KernelContext<Number>& context)
    : context_(context),
      n_measures_(1 + static_cast<int>(context.equation.diagnostics.size())),
      projection_(context),
      norm_(context),
      measures_(n_measures_ * context.operators.quadrature.size()),
      masses_(context.operators.quadrature.size()) {}

template <typename Number>
double CellIntegrals<Number>::sum(int batch, const Number& of_each_cell) const {
  double result = 0;
  for (int l = 0; l < context_.mesh.batches[batch].n_cells; ++l)
    result += lane(of_each_cell, l);
  return result;
}

template <typename Number>
double CellIntegrals<Number>::integral(int batch, ConstView<Number> values, int components,
                                       int first) const {
  if (masses_batch_ != batch) {
    const BatchGeometry<Number> geometry = context_.geometry(batch);
    for (std::size_t i = 0; i < masses_.size(); ++i)
      masses_[i] =
          context_.operators.quadrature_weights[i] / geometry.quadrature_inverse_jacobian(i);
    masses_batch_ = batch;
  }
  Number result(0.);
  for (std::size_t i = 0; i < masses_.size(); ++i)
    result += masses_[i] * values[i * components + first];
  return sum(batch, result);
}

template <typename Number>
double CellIntegrals<Number>::minimum(ConstView<Number> values, int components, int first) const {
  Number lowest =
      extremes<Number>(context_.operators.quadrature.size(), components, values.from(first)).lowest;
  const auto lanes = view_of_one(lowest).template as<double>();
  return *std::min_element(lanes.begin(), lanes.end());
}

template <typename Number>
ConstView<Number> CellIntegrals<Number>::measure(ConstView<Number> states) {
  context_.physics.measure(context_.operators.quadrature.size(), states, measures_);
  return measures_;
}

template <typename Number>
double CellIntegrals<Number>::potential_energy(int batch, ConstView<Number> u) const {
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  const ConstView<Number> potential = context_.arrays.potential.at_state(batch);
  Number result(0.);
  for (std::size_t i = 0; i < potential.size(); ++i)
    result += context_.operators.state_weights[i] * u[i * context_.operators.n_variables] *
              potential[i] / geometry.inverse_jacobian(i);
  return sum(batch, result);
}

template <typename Number>
double CellIntegrals<Number>::entropy(int batch, ConstView<Number> u) {
  if (context_.equation.quadratic_entropy)
    return 0.5 * entropy_slope(batch, u, u);
  return integral(batch, measure(projection_.interpolated(u)), n_measures_, 0) +
         context_.equation.potential_in_entropy * potential_energy(batch, u);
}

template <typename Number>
double CellIntegrals<Number>::entropy_slope(int batch, ConstView<Number> u,
                                            ConstView<Number> direction) {
  if (context_.equation.quadratic_entropy)
    return sum(batch, norm_.product(batch, u, direction));
  return sum(batch, norm_.mass_product(batch, projection_.entropy_gradient(batch, u), direction));
}

template <typename Number>
double CellIntegrals<Number>::source_balance(int batch, ConstView<Number> u,
                                             ConstView<Number> source) {
  return sum(batch, norm_.product(batch, source, projection_.entropy_gradient(batch, u)));
}

template <typename Number>
void CellIntegrals<Number>::add_state(int batch, ConstView<Number> u, RankTotals& totals) {
  ConstView<Number> states = projection_.interpolated(u);
  const int n_variables = context_.operators.n_variables;
  for (int c = 0; c < n_variables; ++c)
    totals.conserved[c] += integral(batch, states, n_variables, c);

  ConstView<Number> measures = measure(states);
  totals.entropy += context_.equation.quadratic_entropy ? entropy(batch, u)
                                                        : integral(batch, measures, n_measures_, 0);
  const double energy = potential_energy(batch, u);
  totals.potential_energy += energy;
  totals.entropy += context_.equation.potential_in_entropy * energy;
  for (int k = 1; k < n_measures_; ++k) {
    double& total = totals.diagnostics[k - 1];
    if (context_.equation.diagnostics[k - 1].reduction == Reduction::integral)
      total += integral(batch, measures, n_measures_, k);
    else
      total = std::min(total, minimum(measures, n_measures_, k));
  }
}

} // namespace nsfr
