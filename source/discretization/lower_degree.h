// A case at a lower degree, from which a steady solve starts.
#pragma once

#include "nsfr/discretization/nodal_space.h"

namespace nsfr {

/// With the correction dg, since the others depend on the degree.
Problem problem_at_degree(Problem problem, int degree);

/// The cells of `mesh`, with their shapes interpolated to the element's degree. It has no numbers
/// for its unknowns, and must not outlive `mesh`.
std::unique_ptr<Mesh> view_at_degree(const Mesh& mesh, const Element& element);

/// Collective. Between two spaces on the same cells.
StateVector interpolate_state(const NodalSpace& from, const StateVector& u, const NodalSpace& to);

} // namespace nsfr
