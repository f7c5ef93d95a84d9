#include "nsfr/discretization/cell_potential.h"

#include "discretization/formula_values.h"

namespace nsfr {

CellPotential::CellPotential(const Problem& problem, const Mesh& mesh)
    : problem_(problem),
      mesh_(mesh),
      state_table_(problem.scheme.line.degree, problem.scheme.line.state_rule().nodes) {}

std::vector<double> CellPotential::exact(int cell, const std::vector<Point>& places) const {
  const Formulas& formula = problem_.fields.potential;
  const std::vector<Point> own =
      formula.may_jump() ? on_own_side(formula, places, CellMap(mesh_, cell).middle(), true)
                         : places;
  const bool is_bed = problem_.equation().potential == PotentialKind::bed;
  const ValueRules rules({is_bed ? "the bed's height" : "the potential"}, {});
  std::vector<double> values(own.size());
  for (std::size_t i = 0; i < own.size(); ++i) {
    formula.evaluate(own[i], 0, &values[i]);
    if (rules.first_unusable(&values[i]) >= 0)
      throw input_error(
          {rules.complain(&values[i], describe(own[i], mesh_.dimension()), formula.origin())});
  }
  return values;
}

std::vector<double> CellPotential::at_lobatto(int cell) const {
  return exact(cell, mesh_.shape(cell));
}

std::vector<double> CellPotential::at(int cell, const LobattoTable& table) const {
  return apply_tensor(table.values, mesh_.dimension(), 1, at_lobatto(cell));
}

} // namespace nsfr
