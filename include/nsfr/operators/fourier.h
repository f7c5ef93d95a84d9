// Von Neumann analysis of the scheme on a uniform periodic mesh of cells of width h.
#pragma once

#include <vector>

#include "nsfr/operators/integrators.h"
#include "nsfr/operators/line_operators.h"
#include "nsfr/operators/linear_flux.h"
#include "nsfr/operators/spectrum.h"

namespace nsfr {

/// The scheme for a state that changes by the factor exp(i phase) from each cell to the next:
/// the matrices A of û_t = A û in the Legendre basis, with h = 1.
class FourierSymbols {
public:
  explicit FourierSymbols(const LineScheme& scheme);

  /// For u_t + speed u_x = 0, with the interface flux speed × mean - damping × jump / 2.
  ComplexMatrix advection(double phase, double speed, double damping) const;
  /// For u_t = u_xx, with central fluxes, a penalty, and the gradient lifted by the plain mass.
  ComplexMatrix diffusion(double phase) const;

private:
  /// 2 (S û + Vfᵀ B (f* - Vf û)) for the flux above.
  ComplexMatrix residual(double phase, double speed, double damping) const;

  LineOperators operators_;
};

/// The largest stable a Δt / h for u_t + a u_x = 0; `upwind` gives the max_cfl of `nsfr fourier`.
/// Computed once per process, as is the next.
double advective_limit(const LineScheme& scheme, LinearFlux flux, ExplicitIntegrator integrator);
/// The largest stable ν Δt / h² for u_t = ν u_xx.
double diffusive_limit(const LineScheme& scheme, ExplicitIntegrator integrator);

/// The largest stable a Δt / h for the first-order Lax-Friedrichs scheme on the subcells.
double subcell_limit(const LineScheme& scheme, ExplicitIntegrator integrator);

/// A step is stable if Δt (Σ a / h / advective + Σ ν / h² / diffusive) ≤ 1, summed over directions.
struct StepLimits {
  double advective = 0;
  double diffusive = 0;
};

/// For c = 0 these are the limits above. Otherwise the filter couples the directions and may lower
/// them, by a rule that the tests check against the spectra in 2D and 3D.
StepLimits step_limits(const LineScheme& scheme, LinearFlux flux, ExplicitIntegrator integrator,
                       int dimension);

/// What the upwind scheme, exact in time, makes of the wave exp(i k x): it travels as
/// exp(i k x - i a k* t). Wavenumbers are per unknown, k h / (p+1), so π is two unknowns a wave.
struct WaveResponse {
  double wavenumber = 0;
  double dispersion = 0;  ///< the real part of k*: ideally the wavenumber
  double dissipation = 0; ///< the imaginary part of k*: ideally 0, and never positive
};

/// At n_points equally spaced wavenumbers from 0 to π.
std::vector<WaveResponse> wave_responses(const LineScheme& scheme, int n_points);
/// The wavenumber per unknown up to which |k* - k| ≤ 0.01 k.
double resolved_wavenumber(const LineScheme& scheme);

} // namespace nsfr
