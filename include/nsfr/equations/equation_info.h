// What the rest of the program knows of a conservation law without its types.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "nsfr/operators/linear_flux.h"

namespace nsfr {

enum class Form { split, conservative, classical_split };

/// What a given function of place, the potential, stands for in a law: gravity, or the bed's
/// height.
enum class PotentialKind { none, gravity, bed };

class PointFunctions;

/// A named scalar (one component) or vector (one component for each direction).
struct Field {
  std::string name;
  bool is_vector = false;
};

enum class Reduction { integral, minimum };

/// A column of the history that is a function of the state at a node.
struct Diagnostic {
  std::string name;
  Reduction reduction = Reduction::integral;
};

struct EquationInfo {
  int n_variables() const { return static_cast<int>(conserved.size()); }

  std::string name;
  int dimension = 1;
  std::vector<std::string> conserved; ///< "density", "momentum_x", ...
  std::vector<std::string> primitive; ///< those of Initial, Exact and the probes
  std::vector<Field> output_fields;   ///< of the VTU files
  std::vector<Diagnostic> diagnostics;
  std::vector<std::string> viscous_diagnostics; ///< integrals that need gradients
  std::vector<int> positive_primitives;         ///< those that input must give above zero
  std::string positive_remedy = "It must be positive everywhere";
  /// The physical constants, with their keys: a resumed run must keep them.
  std::vector<std::pair<std::string, double>> constants;
  /// Of the conserved variables, where the `dimension` components of momentum start; -1 if none.
  int first_momentum = -1;
  /// R in p = ρRT; 0 unless this is a gas, whose energy and pressure follow its momentum.
  double gas_constant = 0;
  std::function<double(double)> viscosity_at; ///< a temperature, for a viscous gas
  bool needs_wall_distance = false;
  LinearFlux linear_flux = LinearFlux::upwind;
  PotentialKind potential = PotentialKind::none;
  /// The entropy has the further term: this factor × the first variable × the potential.
  double potential_in_entropy = 0;
  std::shared_ptr<const PointFunctions> user_functions; ///< only of a user's own equation
  bool quadratic_entropy = false;
  bool viscous = false;
  bool has_body_force = false;
  bool has_nonconservative_flux = false; ///< even without a potential
};

/// The names `before`, then `vector`_x, `vector`_y, ..., then the names `after`.
inline std::vector<std::string> variable_names(std::vector<std::string> before,
                                               const std::string& vector, int dimension,
                                               const std::vector<std::string>& after = {}) {
  for (int d = 0; d < dimension; ++d)
    before.push_back(vector + "_" + "xyz"[d]);
  before.insert(before.end(), after.begin(), after.end());
  return before;
}

} // namespace nsfr
