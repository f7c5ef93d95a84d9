// Flows with shocks, and the schemes on which to try them.
#pragma once

#include "support/gas_cases.h"
#include "support/riemann_problem.h"

namespace nsfr {

inline const Settings capturing = {"Scheme/Shock capturing=true"};

/// Two states that meet at x = 0.
struct Tube {
  GasSide left, right;
  double lower, upper, end, gamma = 1.4;

  Settings settings(int cells) const {
    const auto jump = [&](double GasSide::*part) {
      return "if(x < 0, " + shortest_text(left.*part) + ", " + shortest_text(right.*part) + ")";
    };
    return capturing + Settings{"Equation/Name=euler",
                                "Equation/Gamma=" + shortest_text(gamma),
                                "Mesh/Lower corner=" + shortest_text(lower),
                                "Mesh/Upper corner=" + shortest_text(upper),
                                "Mesh/Cells=" + std::to_string(cells),
                                "Fields/Initial=" + gas_formulas(1, jump(&GasSide::density),
                                                                 {jump(&GasSide::velocity)},
                                                                 jump(&GasSide::pressure)),
                                "Boundary default/Type=state",
                                "Time/End=" + shortest_text(end)};
  }

  /// Of the density, by the midpoint rule with 20 points in each cell.
  double l1_error(const Solver& solver) const {
    const RiemannProblem exact(left, right, gamma);
    std::vector<double> samples(20);
    for (std::size_t i = 0; i < samples.size(); ++i)
      samples[i] = -0.95 + 0.1 * static_cast<double>(i);
    const Matrix values =
        lagrange_values(solver.system->problem().scheme.line.state_rule().nodes, samples);
    const int cells = static_cast<int>(solver.system->mesh().cells().size());
    double sum = 0;
    for (int cell = 0; cell < cells; ++cell) {
      const std::vector<double> u = solver.system->read_cell(solver.u, cell);
      const std::vector<Point> places = solver.map(cell).points(solver.table(samples));
      for (int i = 0; i < 20; ++i) {
        double density = 0;
        for (std::size_t j = 0; 3 * j < u.size(); ++j)
          density += values(i, static_cast<int>(j)) * u[3 * j];
        sum += std::abs(density - exact.density(places[i][0] / end));
      }
    }
    return sum * (upper - lower) / (20 * cells);
  }
};

inline const Tube sod{{1, 0, 1}, {0.125, 0, 0.1}, -0.5, 0.5, 0.2};
inline const std::map<std::string, Tube> tubes = {
    {"Sod", sod},
    {"Lax", {{0.445, 0.698, 3.528}, {0.5, 0, 0.571}, -0.5, 0.5, 0.14}},
    {"double rarefaction", {{7, -1, 0.2}, {7, 1, 0.2}, -1, 1, 0.6}},
    {"Leblanc", {{1, 0, 0.2 / 3}, {1e-3, 0, 2e-10 / 3}, -3, 6, 6, 5. / 3}}};

inline const Settings blast_waves =
    capturing + enclosed("slip-wall") +
    Settings{"Equation/Name=euler", "Mesh/Upper corner=1", "Mesh/Cells=50", "Time/End=0.038",
             "Fields/Initial=1; 0; if(x < 0.1, 1000, if(x < 0.9, 0.01, 100))"};

inline const std::vector<Settings> main_schemes = {
    {},
    {"Scheme/Correction=plus"},
    {"Scheme/Quadrature=gauss"},
    {"Scheme/Quadrature=gauss", "Scheme/Correction=plus"}};

} // namespace nsfr
