#include "nsfr/operators/integrators.h"

#include <numeric>

namespace nsfr {
namespace {

/// A tableau whose stage times are the row sums of a.
ButcherTableau make_tableau(const Matrix& a, const std::vector<double>& b, int order) {
  ButcherTableau tableau{a, b, std::vector<double>(b.size(), 0.), {}, order};
  for (int i = 0; i < a.rows(); ++i)
    for (int j = 0; j < i; ++j)
      tableau.c[i] += a(i, j);
  return tableau;
}

/// Follows the shares of each stage's rate in k and u through the step.
ButcherTableau expand(const LowStorageScheme& scheme, int order) {
  const int n_stages = static_cast<int>(scheme.b.size());
  Matrix a(n_stages, n_stages);
  std::vector<double> in_k(n_stages, 0.);
  std::vector<double> in_u(n_stages, 0.);
  for (int i = 0; i < n_stages; ++i)
    for (int j = 0; j <= i; ++j) {
      a(i, j) = in_u[j];
      in_k[j] = j == i ? 1. : scheme.a[i] * in_k[j];
      in_u[j] += scheme.b[i] * in_k[j];
    }
  return {a, in_u, scheme.c, {}, order};
}

ButcherTableau rk4_tableau() {
  Matrix a(4, 4);
  a(1, 0) = a(2, 1) = 0.5;
  a(3, 2) = 1;
  return make_tableau(a, {1. / 6, 1. / 3, 1. / 3, 1. / 6}, 4);
}

/// Shu and Osher.
ButcherTableau ssprk33_tableau() {
  Matrix a(3, 3);
  a(1, 0) = 1;
  a(2, 0) = a(2, 1) = 0.25;
  return make_tableau(a, {1. / 6, 1. / 6, 2. / 3}, 3);
}

/// Ketcheson: two runs of five Euler steps of dt/6, the second of which starts at dt/3.
ButcherTableau ssprk104_tableau() {
  ButcherTableau tableau{Matrix(10, 10), std::vector<double>(10, 0.1), {}, {}, 4};
  for (int i = 0; i < 10; ++i) {
    tableau.c.push_back((i < 5 ? i : i - 3) / 6.);
    for (int j = 0; j < i; ++j)
      tableau.a(i, j) = i >= 5 && j < 5 ? 1. / 15 : 1. / 6;
  }
  return tableau;
}

/// RK4(3)5[2R+]C of Kennedy, Carpenter and Lewis. Below its subdiagonal, a repeats b.
ButcherTableau adaptive_tableau() {
  const std::vector<double> subdiagonal{
      970286171893. / 4311952581923., 6584761158862. / 12103376702013.,
      2251764453980. / 15575788980749., 26877169314380. / 34165994151039.};
  const std::vector<double> b{1153189308089. / 22510343858157., 1772645290293. / 4653164025191.,
                              -1672844663538. / 4480602732383., 2114624349019. / 3568978502595.,
                              5198255086312. / 14908931495163.};
  Matrix a(5, 5);
  for (int i = 1; i < 5; ++i)
    for (int j = 0; j < i; ++j)
      a(i, j) = j == i - 1 ? subdiagonal[j] : b[j];
  ButcherTableau tableau = make_tableau(a, b, 4);
  tableau.embedded_b = {1016888040809. / 7410784769900., 11231460423587. / 58533540763752.,
                        -1563879915014. / 6823010717585., 606302364029. / 971179775848.,
                        1097981568119. / 3980877426909.};
  return tableau;
}

} // namespace

const std::vector<std::pair<std::string, ExplicitIntegrator>>& explicit_integrators() {
  static const std::vector<std::pair<std::string, ExplicitIntegrator>> names{
      {"lsrk45", ExplicitIntegrator::lsrk45},     {"rk4", ExplicitIntegrator::rk4},
      {"ssprk33", ExplicitIntegrator::ssprk33},   {"ssprk104", ExplicitIntegrator::ssprk104},
      {"adaptive", ExplicitIntegrator::adaptive}, {"lsrk412", ExplicitIntegrator::lsrk412}};
  return names;
}

const std::string& name_of(ExplicitIntegrator integrator) {
  return explicit_integrators()[static_cast<std::size_t>(integrator)].first;
}

ButcherTableau butcher_tableau(ExplicitIntegrator integrator) {
  switch (integrator) {
    case ExplicitIntegrator::rk4:
      return rk4_tableau();
    case ExplicitIntegrator::ssprk33:
      return ssprk33_tableau();
    case ExplicitIntegrator::ssprk104:
      return ssprk104_tableau();
    case ExplicitIntegrator::adaptive:
      return adaptive_tableau();
    case ExplicitIntegrator::lsrk45:
    case ExplicitIntegrator::lsrk412:
      break;
  }
  return expand(*low_storage_scheme(integrator), 4);
}

// The coefficient of zⁿ is bᵀ Aⁿ⁻¹ 1.
std::vector<double> stability_polynomial(ExplicitIntegrator integrator) {
  const ButcherTableau tableau = butcher_tableau(integrator);
  Matrix column(tableau.n_stages(), 1);
  for (int i = 0; i < column.rows(); ++i)
    column(i, 0) = 1;
  std::vector<double> coefficients{1.};
  for (int n = 0; n < tableau.n_stages(); ++n) {
    coefficients.push_back(
        std::inner_product(tableau.b.begin(), tableau.b.end(), column.data(), 0.));
    column = tableau.a * column;
  }
  return coefficients;
}

} // namespace nsfr
