#include "nsfr/operators/polynomials.h"

#include <cmath>
#include <limits>
#include <map>
#include <stdexcept>
#include <utility>

namespace nsfr {
namespace {

// The extra digits make nodes, weights and matrix entries correct to the last bit or so.
using Real = long double;

struct ValueAndSlope {
  Real value = 0;
  Real slope = 0;
};

/// The Legendre polynomial that is 1 at x = 1, by its three-term recurrence.
ValueAndSlope legendre(int degree, Real x) {
  ValueAndSlope previous{0, 0};
  ValueAndSlope current{1, 0};
  for (int n = 0; n < degree; ++n) {
    const ValueAndSlope next{((2 * n + 1) * x * current.value - n * previous.value) / (n + 1),
                             previous.slope + (2 * n + 1) * current.value};
    previous = std::exchange(current, next);
  }
  return current;
}

ValueAndSlope lagrange(const std::vector<double>& nodes, std::size_t j, Real x) {
  ValueAndSlope product{1, 0};
  Real at_own_node = 1;
  for (std::size_t m = 0; m < nodes.size(); ++m)
    if (m != j) {
      product.slope = product.slope * (x - nodes[m]) + product.value;
      product.value *= x - nodes[m];
      at_own_node *= Real(nodes[j]) - nodes[m];
    }
  return {product.value / at_own_node, product.slope / at_own_node};
}

template <typename NewtonStep>
Real polish_root(Real x, const NewtonStep& newton_step) {
  for (int iteration = 0; iteration < 100; ++iteration) {
    const Real step = newton_step(x);
    x -= step;
    if (std::abs(step) <= 4 * std::numeric_limits<Real>::epsilon())
      break;
  }
  return x;
}

const Real pi = std::acos(Real(-1));

/// Node i of n, counted from +1, and its weight. The nodes are the roots of P_n.
std::pair<Real, Real> gauss_node(int i, int n) {
  const Real node = polish_root(std::cos(pi * (i + 0.75) / (n + 0.5)), [n](Real x) {
    const ValueAndSlope p = legendre(n, x);
    return p.value / p.slope;
  });
  const Real slope = legendre(n, node).slope;
  return {node, 2 / ((1 - node * node) * slope * slope)};
}

/// The nodes are the roots of (1 - x²) P'_p, whose derivative is -p (p+1) P_p, with p = n - 1.
std::pair<Real, Real> lobatto_node(int i, int n) {
  const int degree = n - 1;
  const Real node = polish_root(std::cos(pi * i / degree), [=](Real x) {
    const ValueAndSlope p = legendre(degree, x);
    return (x * x - 1) * p.slope / (degree * n * p.value);
  });
  const Real value = legendre(degree, node).value;
  return {node, 2 / (degree * n * value * value)};
}

QuadratureRule compute_rule(Quadrature kind, int n) {
  if (n < (kind == Quadrature::lobatto ? 2 : 1))
    throw std::invalid_argument("too few nodes for a quadrature rule");
  QuadratureRule rule{std::vector<double>(n), std::vector<double>(n)};
  for (int i = 0; 2 * i < n; ++i) {
    const auto [node, weight] = kind == Quadrature::gauss ? gauss_node(i, n) : lobatto_node(i, n);
    rule.nodes[i] = -static_cast<double>(node);
    rule.nodes[n - 1 - i] = 2 * i + 1 == n ? 0. : static_cast<double>(node);
    rule.weights[i] = rule.weights[n - 1 - i] = static_cast<double>(weight);
  }
  return rule;
}

template <typename Function>
Matrix tabulate(const std::vector<double>& points, std::size_t n_functions, const Function& f) {
  Matrix result(static_cast<int>(points.size()), static_cast<int>(n_functions));
  for (int i = 0; i < result.rows(); ++i)
    for (int j = 0; j < result.columns(); ++j)
      result(i, j) = static_cast<double>(f(j, points[i]));
  return result;
}

} // namespace

const char* name_of(Quadrature kind) {
  return kind == Quadrature::lobatto ? "lobatto" : "gauss";
}

QuadratureRule quadrature_rule(Quadrature kind, int n_nodes) {
  static thread_local std::map<std::pair<Quadrature, int>, QuadratureRule> known;
  auto entry = known.find({kind, n_nodes});
  if (entry == known.end())
    entry = known.emplace(std::pair{kind, n_nodes}, compute_rule(kind, n_nodes)).first;
  return entry->second;
}

std::vector<double> tensor_weights(const std::vector<double>& weights, int dimension) {
  std::vector<double> result{1.};
  for (int d = 0; d < dimension; ++d) {
    std::vector<double> next;
    for (const double weight : weights)
      for (const double product : result)
        next.push_back(weight * product);
    result = next;
  }
  return result;
}

std::vector<double> nodes_of_halves(const std::vector<double>& nodes) {
  std::vector<double> halves;
  for (const double end : {-1., 1.})
    for (const double node : nodes)
      halves.push_back((end + node) / 2);
  return halves;
}

Matrix lagrange_values(const std::vector<double>& nodes, const std::vector<double>& points) {
  return tabulate(points, nodes.size(), [&](int j, Real x) { return lagrange(nodes, j, x).value; });
}

Matrix lagrange_derivatives(const std::vector<double>& nodes, const std::vector<double>& points) {
  return tabulate(points, nodes.size(), [&](int j, Real x) { return lagrange(nodes, j, x).slope; });
}

Matrix legendre_values(int degree, const std::vector<double>& points) {
  return tabulate(points, degree + 1,
                  [](int j, Real x) { return std::sqrt(j + Real(0.5)) * legendre(j, x).value; });
}

Matrix legendre_derivatives(int degree, const std::vector<double>& points) {
  return tabulate(points, degree + 1,
                  [](int j, Real x) { return std::sqrt(j + Real(0.5)) * legendre(j, x).slope; });
}

} // namespace nsfr
