#include "discretization/state_formulas.h"

#include "discretization/node_places.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {

constexpr int width = width_of<Simd>;

StateFormulas::StateFormulas(const Problem& problem, const Mesh& mesh, const CellBatches& cells)
    : StateFormulas(problem, state_places(problem.fields.source, mesh, cells)) {}

StateFormulas::StateFormulas(const Problem& problem, const std::vector<Point>& places)
    : problem_(problem),
      n_(problem.equation().n_variables()),
      values_(problem.fields.source, places, width),
      derivatives_(problem.fields.source.derivatives(), places, width),
      primitives_(most_groups * n_),
      moved_(primitives_.size()),
      slopes_(primitives_.size()),
      by_primitives_(primitives_.size() * n_) {}

std::optional<FormulaField::Fault> StateFormulas::run(FormulaField& field, double time,
                                                      std::size_t first, ConstView<Simd> u,
                                                      View<Simd> values) {
  problem_.model->to_primitives(u, primitives_);
  return field.evaluate(time, first * width, u.size() / n_ * width, values.as<double>().data(),
                        view(primitives_).as<double>().data());
}

bool StateFormulas::are_admissible(ConstView<Simd> primitives) const {
  for (std::size_t group = 0; group < primitives.size(); group += n_)
    for (const int c : problem_.equation().positive_primitives)
      if (!all(primitives[group + c] > Simd(0.)))
        return false;
  return std::all_of(primitives.begin(), primitives.end(),
                     [](const Simd& value) { return all(abs(value) < Simd(1e100)); });
}

void StateFormulas::evaluate(double time, std::size_t first, ConstView<Simd> u, View<Simd> source) {
  const std::optional<FormulaField::Fault> fault = run(values_, time, first, u, source);
  // The formulas are not to blame for a solution that has diverged.
  if (!fault || (fault_ && fault_->time <= time) ||
      !are_admissible(view(primitives_).block(0, u.size())))
    return;
  const EquationInfo& equation = problem_.equation();
  const ValueRules rules({"the source of " + equation.conserved[fault->formula]}, {});
  const double not_finite = HUGE_VAL;
  fault_ = {time,
            rules.complain(&not_finite, describe_moment(fault->place, equation.dimension, time),
                           problem_.fields.source.origin())};
}

/// By central differences, which are good to 1e-10 for these simple quotients and products.
void StateFormulas::take_slopes(ConstView<Simd> u, std::size_t c) {
  const View<Simd> moved = view(moved_).block(0, u.size());
  const auto step = [&](std::size_t i) { return 1e-5 * abs(u[i]) + 1e-100; };
  std::copy(u.begin(), u.end(), moved.begin());
  for (std::size_t i = c; i < u.size(); i += n_)
    moved[i] = u[i] + step(i);
  problem_.model->to_primitives(moved, slopes_);
  for (std::size_t i = c; i < u.size(); i += n_)
    moved[i] = u[i] - step(i);
  problem_.model->to_primitives(moved, primitives_);
  for (std::size_t group = 0; group < u.size(); group += n_) {
    const Simd factor = 0.5 / step(group + c);
    for (std::size_t i = group; i < group + n_; ++i)
      slopes_[i] = factor * (slopes_[i] - primitives_[i]);
  }
}

void StateFormulas::differentiate(double time, std::size_t first, ConstView<Simd> u,
                                  View<Simd> jacobians) {
  run(derivatives_, time, first, u, by_primitives_);
  for (std::size_t c = 0; c < n_; ++c) {
    take_slopes(u, c);
    for (std::size_t group = 0; group < u.size(); group += n_)
      for (std::size_t row = group; row < group + n_; ++row) {
        Simd sum(0.);
        for (std::size_t k = 0; k < n_; ++k)
          sum += by_primitives_[row * n_ + k] * slopes_[group + k];
        jacobians[row * n_ + c] = select(abs(sum) < Simd(HUGE_VAL), sum, Simd(0.));
      }
  }
}

} // namespace nsfr
