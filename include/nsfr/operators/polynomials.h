// Quadrature rules and polynomial bases on [-1, 1].
#pragma once

#include <vector>

#include "nsfr/operators/matrix.h"

namespace nsfr {

enum class Quadrature { lobatto, gauss };

/// As a user writes it.
const char* name_of(Quadrature kind);

struct QuadratureRule {
  std::vector<double> nodes; ///< ascending, and symmetric to the bit
  std::vector<double> weights;
};

QuadratureRule quadrature_rule(Quadrature kind, int n_nodes);
/// The products of `weights` over `dimension` directions.
std::vector<double> tensor_weights(const std::vector<double>& weights, int dimension);

/// Where the nodes of the lower half of [-1, 1] lie, and then those of the upper half.
std::vector<double> nodes_of_halves(const std::vector<double>& nodes);

/// Entry (i, j) belongs to the Lagrange polynomial of nodes[j] at points[i].
Matrix lagrange_values(const std::vector<double>& nodes, const std::vector<double>& points);
Matrix lagrange_derivatives(const std::vector<double>& nodes, const std::vector<double>& points);

/// Entry (i, j) belongs to the orthonormal Legendre polynomial of degree j at points[i].
Matrix legendre_values(int degree, const std::vector<double>& points);
Matrix legendre_derivatives(int degree, const std::vector<double>& points);

} // namespace nsfr
