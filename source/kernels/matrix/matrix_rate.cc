// With u = V û, U = diag(g'(u)), uf = Vf û and f̂ = P g(u), on each line of nodes:
//
//   strong: J (M+K) û_t = -α S f̂ - (1-α) Vᵀ U W V' û - Vfᵀ B (f* - α Vf f̂ - (1-α) g(uf))
//   weak:   J (M+K) û_t =  α Sᵀ f̂ + (1-α) Vᵀ U Pᵀ (Sᵀ û - Vfᵀ B uf) - Vfᵀ B (f* - (1-α) g(uf))
//
// The classical split form applies (M+K)⁻¹ only to the strong form's face term, and M⁻¹ to the
// rest.
#include "nsfr/kernels/matrix/matrix_rate.h"

#include <numeric>

#include "nsfr/kernels/core/cell_norm.h"
#include "nsfr/kernels/core/faces.h"
#include "nsfr/kernels/core/sweeps.h"

namespace nsfr {
namespace {

using Line = std::array<double, max_line_size>;

/// y += factor A x
void add_product(Line& y, double factor, const Matrix& a, const Line& x) {
  for (int i = 0; i < a.rows(); ++i) {
    double sum = 0;
    for (int j = 0; j < a.columns(); ++j)
      sum += a(i, j) * x[j];
    y[i] += factor * sum;
  }
}

Line operator*(const Matrix& a, const Line& x) {
  Line y{};
  add_product(y, 1, a, x);
  return y;
}

class MatrixRate final : public CellRate<double> {
public:
  MatrixRate(const KernelContext<double>& context, const ScalarForm& law, Basis basis, bool weak)
      : context_(context),
        law_(law),
        weak_(weak),
        classical_(context.options.form == Form::classical_split),
        line_(context.operators.scheme, basis),
        to_state_(basis_values(basis, context.operators.scheme.degree,
                               context.operators.scheme.state_rule().nodes)),
        from_state_(to_state_.inverse()),
        values_transposed_(line_.values.transposed()),
        projection_transposed_(line_.projection.transposed()),
        stiffness_transposed_(line_.stiffness.transposed()),
        face_lift_(line_.face_values.transposed() * Matrix::diagonal({-1, 1})),
        weighted_derivatives_(Matrix::diagonal(line_.rule.weights) * line_.derivatives),
        flux_stiffness_(line_.stiffness * line_.projection),
        flux_to_faces_(line_.face_values * line_.projection),
        face_filter_(line_.mass * line_.norm_inverse),
        faces_(context),
        norm_(context),
        sweeper_(context.operators.quadrature.size()) {
    if (classical_ && context.operators.overintegrated()) {
      // The paper's classical scheme takes the flux as the polynomial through all quadrature nodes.
      const std::vector<double>& nodes = line_.rule.nodes;
      flux_stiffness_ = values_transposed_ * Matrix::diagonal(line_.rule.weights) *
                        lagrange_derivatives(nodes, nodes);
      flux_to_faces_ = lagrange_values(nodes, {-1, 1});
    }
    for (auto* buffer : {&coefficients_, &values_, &tested_, &residual_, &fluxes_})
      buffer->resize(context.operators.quadrature.size());
  }

  void compute(const BatchInput<double>& input, View<double> rate, double* balance) override {
    const int dimension = context_.operators.state.dimension;
    const int batch = input.batch;
    const ConstView<double> u = input.u;
    sweeper_.apply(from_state_, dimension, 1, u, coefficients_);
    sweeper_.apply(line_.values, dimension, 1, coefficients_, values_);

    std::fill(tested_.begin(), tested_.end(), 0.);
    for (int d = 0; d < dimension; ++d)
      add_direction(input, d);
    sweeper_.apply(values_transposed_, dimension, 1, tested_, residual_);

    sweeper_.apply(classical_ ? line_.mass_inverse : line_.norm_inverse, dimension, 1, residual_,
                   tested_);
    sweeper_.apply(to_state_, dimension, 1, tested_, rate);
    divide_by_jacobian<double>(context_.operators, context_.geometry(batch), rate);

    if (balance)
      *balance = classical_
                     ? norm_.product(batch, u, rate)
                     : std::inner_product(coefficients_.begin(),
                                          coefficients_.begin() + context_.operators.state.size(),
                                          residual_.begin(), 0.);
  }

private:
  /// Adds Pᵀ times each line's right-hand side, times the other directions' weights, to tested_.
  /// Since Vᵀ Pᵀ = I, Vᵀ in every direction then gives the cell's right-hand side.
  void add_direction(const BatchInput<double>& input, int direction) {
    const NodeGrid& grid = context_.operators.quadrature;
    const ConstView<double> metric = context_.geometry(input.batch).metric(direction);
    const double speed =
        std::inner_product(metric.begin(), metric.end(), law_.direction.begin(), 0.);
    faces_.turn_to(input, direction);
    faces_.inviscid_flux(view(fluxes_).block(0, 2 * grid.face_size()));

    const auto [inner, outer] = grid.lines(direction);
    for (int l = 0; l < inner * outer; ++l) {
      const int start = l / inner * grid.n * inner + l % inner;
      Line u{};
      for (int j = 0; j < grid.n; ++j)
        u[j] = values_[start + j * inner];
      const Line result = projection_transposed_ *
                          right_hand_side(u, speed, {-fluxes_[l], fluxes_[inner * outer + l]});
      for (int j = 0; j < grid.n; ++j)
        tested_[start + j * inner] += context_.operators.face_weights[l] * result[j];
    }
  }

  /// For the flux `speed` g(u), with `u` at the quadrature nodes.
  Line right_hand_side(const Line& u, double speed, const Line& interface_flux) const {
    const double alpha = law_.split_weight;
    const int n = context_.operators.quadrature.n;
    const Line coefficients = line_.projection * u;
    const Line at_faces = line_.face_values * coefficients;
    Line flux{};
    for (int j = 0; j < n; ++j)
      flux[j] = speed * law_.value(u[j]);

    Line weak_jump = interface_flux;
    for (int side = 0; side < 2; ++side)
      weak_jump[side] -= (1 - alpha) * speed * law_.value(at_faces[side]);
    Line strong_jump = weak_jump;
    add_product(strong_jump, -alpha, flux_to_faces_, flux);

    Line result{};
    Line advective{}; // what Vᵀ U multiplies
    if (weak_) {
      add_product(result, alpha, stiffness_transposed_, line_.projection * flux);
      Line by_parts = stiffness_transposed_ * coefficients;
      add_product(by_parts, -1, face_lift_, at_faces);
      add_product(advective, 1, projection_transposed_, by_parts);
    } else {
      add_product(result, -alpha, flux_stiffness_, flux);
      add_product(advective, -1, weighted_derivatives_, coefficients);
    }
    for (int j = 0; j < n; ++j)
      advective[j] *= speed * law_.slope(u[j]);
    add_product(result, 1 - alpha, values_transposed_, advective);
    add_product(result, -1, face_lift_, weak_ ? weak_jump : strong_jump);

    if (classical_) {
      const Line face_term = face_lift_ * strong_jump;
      for (int i = 0; i < line_.mass.rows(); ++i)
        result[i] += face_term[i];
      add_product(result, -1, face_filter_, face_term);
    }
    return result;
  }

  const KernelContext<double>& context_;
  ScalarForm law_;
  bool weak_;
  bool classical_;
  LineOperators line_;
  Matrix to_state_, from_state_;
  Matrix values_transposed_, projection_transposed_, stiffness_transposed_;
  Matrix face_lift_;            ///< Vfᵀ B
  Matrix weighted_derivatives_; ///< W V'
  Matrix flux_stiffness_;       ///< S P
  Matrix flux_to_faces_;        ///< Vf P
  Matrix face_filter_;          ///< M (M+K)⁻¹
  FacePair<double> faces_;
  CellNorm<double> norm_;
  TensorSweeper<double> sweeper_;
  std::vector<double> coefficients_, values_, tested_, residual_, fluxes_;
};

} // namespace

std::unique_ptr<CellRate<double>> make_matrix_rate(const KernelContext<double>& context,
                                                   const ScalarForm& law, Basis basis, bool weak) {
  return std::make_unique<MatrixRate>(context, law, basis, weak);
}

} // namespace nsfr
