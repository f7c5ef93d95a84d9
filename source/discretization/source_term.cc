#include "discretization/source_term.h"

#include "discretization/node_places.h"

namespace nsfr {
namespace {

/// StateSources has the formulas if they use the state.
Formulas source_of_place_and_time(const Problem& problem) {
  return problem.fields.source.depends_on_state() ? Formulas() : problem.fields.source;
}

} // namespace

SourceTerm::SourceTerm(const Problem& problem, const Mesh& mesh, const CellBatches& cells,
                       Kernel& kernel)
    : problem_(problem),
      batched_(cells.batched),
      kernel_(kernel),
      formulas_(source_of_place_and_time(problem)),
      field_(formulas_,
             formulas_.empty()
                 ? std::vector<Point>()
                 : node_places(formulas_, batched_.operators.line.rule.nodes, mesh, cells),
             batched_.width),
      values_(formulas_.empty() ? 0 : batched_.state_offset(batched_.n_batches())),
      samples_(batched_.width * batched_.operators.quadrature_size()),
      sweeper_(static_cast<int>(samples_.size())) {}

void SourceTerm::project(const Batch& batch, View<double> values) {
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
                 operators.n_variables * width, samples_, values);
  if (batch.curved)
    weigh(values.data(), operators.state.size(), layout.inverse_jacobian, std::multiplies<>());
}

void SourceTerm::evaluate(double time) {
  time_ = time;
  if (batched_.operators.overintegrated()) {
    const std::size_t n_places = batched_.width * batched_.operators.quadrature.size();
    for (int batch = 0; batch < batched_.n_batches(); ++batch) {
      note(field_.evaluate(time, batch * n_places, n_places, samples_.data()));
      project(batched_.batches[batch], view(values_).from(batched_.state_offset(batch)));
    }
  } else {
    note(field_.evaluate(time, values_.data()));
  }
  if (problem_.fields.filters_source)
    kernel_.filter(values_);
}

ConstView<double> SourceTerm::at(double time) {
  if (!values_.empty() && (!time_ || (*time_ != time && problem_.fields.source.depends_on_time())))
    evaluate(time);
  return values_;
}

void SourceTerm::note(const std::optional<FormulaField::Fault>& fault) {
  if (!fault || (fault_ && fault_->time <= fault->time))
    return;
  const EquationInfo& equation = problem_.equation();
  const ValueRules rules({"the source of " + equation.conserved[fault->formula]}, {});
  const double not_finite = HUGE_VAL;
  fault_ = {
      fault->time,
      rules.complain(&not_finite, describe_moment(fault->place, equation.dimension, fault->time),
                     problem_.fields.source.origin())};
}

} // namespace nsfr
