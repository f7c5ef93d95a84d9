#include "app/simulation/fastest_change.h"

#include <cmath>

#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {

std::string describe_fastest_change(Discretization& discretization, double time,
                                    const StateVector& u) {
  const Problem& problem = discretization.problem();
  const EquationInfo& equation = problem.equation();
  const bool is_relative =
      !equation.positive_primitives.empty() && equation.positive_primitives[0] == 0;
  const LobattoTable table(problem.scheme.line.degree, problem.scheme.line.state_rule().nodes);
  const std::size_t n_variables = equation.conserved.size();
  StateVector dudt = discretization.make_vector();
  discretization.rate(time, u, dudt);

  double fastest = -1;
  Point place{};
  for (int cell = 0; cell < static_cast<int>(discretization.mesh().cells().size()); ++cell) {
    const std::vector<double> values = discretization.read_cell(u, cell);
    const std::vector<double> rates = discretization.read_cell(dudt, cell);
    for (std::size_t i = 0; i < rates.size(); i += n_variables) {
      const double rate = std::abs(is_relative ? rates[i] / values[i] : rates[i]);
      if (const double size = std::isnan(rate) ? HUGE_VAL : rate; size > fastest) {
        fastest = size;
        place = CellMap(discretization.mesh(), cell).points(table)[i / n_variables];
      }
    }
  }

  const Communicator& communicator = discretization.mesh().communicator();
  const bool has_it = communicator.max(fastest) == fastest;
  const double first = communicator.min(has_it ? communicator.rank() : communicator.size());
  std::string text = describe(place, equation.dimension);
  communicator.broadcast(text, static_cast<int>(first));
  return equation.conserved[0] + " changes fastest at " + text;
}

} // namespace nsfr
