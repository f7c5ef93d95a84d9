#include "discretization/source_term.h"

#include "nsfr/discretization/cell_map.h"

namespace nsfr {

SourceTerm::SourceTerm(const Problem& problem, const Mesh& mesh, const CellBatches& cells,
                       Kernel& kernel)
    : fields_(problem.fields),
      cells_(cells),
      kernel_(kernel),
      samples_(cells.batched.operators.quadrature_size()),
      cell_values_(cells.batched.operators.state_size()),
      sweeper_(cells.batched.operators.quadrature_size()) {
  if (fields_.source.empty())
    return;
  const CellOperators& operators = cells.batched.operators;
  const LobattoTable table(operators.scheme.degree, operators.line.rule.nodes);
  values_.resize(cells.batched.state_offset(cells.batched.n_batches()));
  places_.reserve(mesh.cells().size() * operators.quadrature.size());
  for (std::size_t position = 0; position < mesh.cells().size(); ++position) {
    const CellId cell = mesh.cells()[cells.cell_at(static_cast<int>(position))].id;
    const std::vector<Point> points = CellMap(mesh, cell, operators.scheme.degree).points(table);
    places_.insert(places_.end(), points.begin(), points.end());
  }
}

void SourceTerm::evaluate_cell(int position, double time) {
  const BatchedMesh& batched = cells_.batched;
  const CellOperators& operators = batched.operators;
  const int n_variables = operators.n_variables;
  const std::size_t n_nodes = operators.quadrature_weights.size();
  double* samples = operators.overintegrated() ? samples_.data() : cell_values_.data();
  for (std::size_t i = 0; i < n_nodes; ++i)
    fields_.source.evaluate(places_[position * n_nodes + i], time, samples + i * n_variables);
  if (!operators.overintegrated())
    return;

  // On a curved cell, weighting with J keeps the integral.
  const Batch& batch = batched.batches[position / batched.width];
  const GeometryLayout layout(operators, batch.curved);
  const auto geometry = [&](std::size_t index) {
    return batched.geometry[batch.geometry + index * batched.width + position % batched.width];
  };
  for (std::size_t i = 0; batch.curved && i < samples_.size(); ++i)
    samples_[i] /= geometry(layout.quadrature_inverse_jacobian + i / n_variables);
  sweeper_.apply(operators.line.projection, operators.state.dimension, n_variables, samples,
                 cell_values_.data());
  for (std::size_t i = 0; batch.curved && i < cell_values_.size(); ++i)
    cell_values_[i] *= geometry(layout.inverse_jacobian + i / n_variables);
}

const double* SourceTerm::at(double time) {
  if (values_.empty())
    return nullptr;
  if (time_ && (*time_ == time || !fields_.source.depends_on_time()))
    return values_.data();
  time_ = time;
  for (int position = 0; position < cells_.n_positions(); ++position) {
    if (position < cells_.n_cells())
      evaluate_cell(position, time);
    cells_.write(cell_values_, position, values_.data());
  }
  if (fields_.filters_source)
    kernel_.filter(values_.data());
  return values_.data();
}

} // namespace nsfr
