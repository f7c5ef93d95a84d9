// Subsonic flow over the smooth bump, whose exact entropy is uniform.
#include <gtest/gtest.h>

#include "support/implicit_cases.h"

namespace nsfr {
namespace {

/// The root mean square of p / ρ^γ over that of the inflow, less 1, at the nodes of a finer rule.
double entropy_error(const Solver& solver) {
  const LineScheme& scheme = solver.system->problem().scheme.line;
  const QuadratureRule rule = quadrature_rule(Quadrature::gauss, scheme.degree + 4);
  const Matrix to_nodes = lagrange_values(scheme.state_rule().nodes, rule.nodes);
  const std::size_t n = rule.nodes.size();
  double sum = 0;
  for (int cell = 0; cell < static_cast<int>(solver.system->mesh().cells().size()); ++cell) {
    auto values = apply_tensor(to_nodes, 2, 4, solver.system->read_cell(solver.u, cell));
    const auto jacobians = solver.map(cell).jacobians(solver.table(rule.nodes));
    for (std::size_t i = 0; i < n * n; ++i) {
      double* w = &values[4 * i];
      solver.system->problem().model->to_primitive(w, w);
      sum += rule.weights[i / n] * rule.weights[i % n] * jacobians[i] *
             std::pow(1.4 * w[3] / std::pow(w[0], 1.4) - 1, 2);
    }
  }
  return std::sqrt(solver.communicator.sum(sum) / solver.system->summary().volume);
}

TEST(BumpValidation, EntropyErrorConverges) {
  for (const int degree : {2, 3}) {
    double coarser = NAN;
    for (const int cells : {4, 8, 16}) {
      const Stepped run(bump(cells) + Settings{"Scheme/Quadrature=gauss",
                                               "Scheme/Interface flux=roe",
                                               "Scheme/Degree=" + std::to_string(degree)});
      ASSERT_EQ(run.cause, "");
      EXPECT_LE(run.state().recall("residual"), 1e-10);
      EXPECT_LT(run.state().steps + run.state().rejected_steps, 100U);
      const double error = entropy_error(run);
      const double order = std::log2(std::exchange(coarser, error) / error);
      std::printf("p = %d, %d cells across: %d steps, entropy error %.2e, order %.2f\n", degree,
                  cells, static_cast<int>(run.state().steps), error, order);
      EXPECT_TRUE(cells < 16 || order >= degree + 0.5);
    }
  }
}

} // namespace
} // namespace nsfr
