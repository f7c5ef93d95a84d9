// What the Time section says to the implicit integrators.
#pragma once

#include "nsfr/discretization/problem.h"

namespace nsfr {

enum class ImplicitIntegrator { sdirk2, sdirk4, steady };
enum class PreconditionerKind { block_ilu, block_jacobi };

struct ImplicitSettings {
  ImplicitIntegrator integrator = ImplicitIntegrator::sdirk2;
  PreconditionerKind preconditioner = PreconditionerKind::block_ilu;
  int lowest_degree = 1; ///< at which `steady` starts

  /// Of the preconditioner, the Krylov basis and the dual numbers.
  double bytes_per_rank(const Problem& problem, int n_ranks) const;
};

const std::vector<std::pair<std::string, ImplicitIntegrator>>& implicit_integrators();
const std::string& name_of(PreconditionerKind kind);
/// Then there is no steady state.
bool forcing_depends_on_time(const Problem& problem);

/// Also refuses a problem that the integrator cannot solve. Gives nothing without an integrator.
std::optional<ImplicitSettings> read_implicit_settings(
    Section& time, const Problem& problem, std::optional<ImplicitIntegrator> integrator);

} // namespace nsfr
