// The explicit Runge-Kutta methods: their names and coefficients.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "nsfr/operators/matrix.h"

namespace nsfr {

enum class ExplicitIntegrator { lsrk45, rk4, ssprk33, ssprk104, adaptive, lsrk412 };

/// As a user writes them; the first is the default.
const std::vector<std::pair<std::string, ExplicitIntegrator>>& explicit_integrators();
const std::string& name_of(ExplicitIntegrator integrator);

/// Stage i is evaluated at t + c[i] dt and u + dt Σ a(i, j) f_j; the step is u + dt Σ b[j] f_j.
struct ButcherTableau {
  Matrix a;
  std::vector<double> b;
  std::vector<double> c;          ///< equal stage times are equal to the bit
  std::vector<double> embedded_b; ///< of one order less; empty if there is no such method
  int order = 0;

  int n_stages() const { return static_cast<int>(b.size()); }
};

ButcherTableau butcher_tableau(ExplicitIntegrator integrator);

/// Williamson's form, which needs one vector k: k = a[i] k + dt f(t + c[i] dt, u), u += b[i] k.
struct LowStorageScheme {
  std::vector<double> a;
  std::vector<double> b;
  std::vector<double> c;
};

/// Null for an integrator of another form. All of this form have order 4.
const LowStorageScheme* low_storage_scheme(ExplicitIntegrator integrator);

/// The coefficients, from z⁰ up, of the R(z) with which a step multiplies the solution of
/// u' = λ u, where z = λ dt.
std::vector<double> stability_polynomial(ExplicitIntegrator integrator);

} // namespace nsfr
