#include "discretization/source_term.h"

#include "nsfr/base/text.h"
#include "nsfr/discretization/cell_map.h"

namespace nsfr {
namespace {

/// As [batch][quadrature node][lane].
std::vector<Point> quadrature_places(const Mesh& mesh, const CellBatches& cells) {
  const CellOperators& operators = cells.batched.operators;
  const LobattoTable table(operators.scheme.degree, operators.line.rule.nodes);
  const std::size_t n_nodes = operators.quadrature.size();
  const int width = cells.batched.width;
  std::vector<Point> places(cells.n_positions() * n_nodes);
  for (int position = 0; position < cells.n_positions(); ++position) {
    const CellId cell = mesh.cells()[cells.cell_at(position)].id;
    const std::vector<Point> points = CellMap(mesh, cell, operators.scheme.degree).points(table);
    for (std::size_t node = 0; node < n_nodes; ++node)
      places[(position / width * n_nodes + node) * width + position % width] = points[node];
  }
  return places;
}

} // namespace

SourceTerm::SourceTerm(const Problem& problem, const Mesh& mesh, const CellBatches& cells,
                       Kernel& kernel)
    : problem_(problem),
      batched_(cells.batched),
      kernel_(kernel),
      field_(problem.fields.source,
             problem.fields.source.empty() ? std::vector<Point>() : quadrature_places(mesh, cells),
             batched_.width),
      values_(problem.fields.source.empty() ? 0 : batched_.state_offset(batched_.n_batches())),
      samples_(batched_.offset(1, batched_.operators.quadrature_size())),
      sweeper_(static_cast<int>(samples_.size())) {}

void SourceTerm::project(const Batch& batch, double* values) {
  const CellOperators& operators = batched_.operators;
  const int width = batched_.width;
  const GeometryLayout layout(operators, batch.curved);
  const auto weigh = [&](double* value, int n_nodes, int first_weight, auto combine) {
    const double* weight = &batched_.geometry[batch.geometry + first_weight * width];
    for (int node = 0; node < n_nodes; ++node, weight += width)
      for (int c = 0; c < operators.n_variables; ++c, value += width)
        std::transform(value, value + width, weight, value, combine);
  };

  // On a curved cell, weighting with J keeps the integral.
  if (batch.curved)
    weigh(samples_.data(), operators.quadrature.size(), layout.quadrature_inverse_jacobian,
          std::divides<>());
  sweeper_.apply(operators.line.projection, operators.state.dimension,
                 operators.n_variables * width, samples_.data(), values);
  if (batch.curved)
    weigh(values, operators.state.size(), layout.inverse_jacobian, std::multiplies<>());
}

void SourceTerm::evaluate(double time) {
  time_ = time;
  if (batched_.operators.overintegrated()) {
    fault_in_values_.reset();
    const std::size_t n_places = batched_.offset(1, batched_.operators.quadrature.size());
    for (int batch = 0; batch < batched_.n_batches(); ++batch) {
      const auto fault = field_.evaluate(time, batch * n_places, n_places, samples_.data());
      if (!fault_in_values_)
        fault_in_values_ = fault;
      project(batched_.batches[batch], &values_[batched_.state_offset(batch)]);
    }
  } else {
    fault_in_values_ = field_.evaluate(time, values_.data());
  }
  if (problem_.fields.filters_source)
    kernel_.filter(values_.data());
}

const double* SourceTerm::at(double time) {
  if (values_.empty())
    return nullptr;
  if (!time_ || (*time_ != time && problem_.fields.source.depends_on_time()))
    evaluate(time);
  if (!first_fault_)
    first_fault_ = fault_in_values_;
  return values_.data();
}

std::optional<Complaint> SourceTerm::fault() const {
  if (!first_fault_)
    return std::nullopt;
  const Formulas& source = problem_.fields.source;
  const EquationInfo& equation = problem_.equation();
  std::string cause = "the source of " + equation.conserved[first_fault_->formula] +
                      " is not finite at " + describe(first_fault_->place, equation.dimension);
  if (source.depends_on_time())
    cause += " when t = " + shortest_text(first_fault_->time);
  return Complaint{source.origin(), cause,
                   "Look for a division by zero, or a root or logarithm of a negative number"};
}

} // namespace nsfr
