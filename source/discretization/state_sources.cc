#include "discretization/state_sources.h"

namespace nsfr {
namespace {

constexpr std::size_t width = width_of<Simd>;

/// Gershgorin's bound, with each pair of opposite entries replaced by their geometric mean. That
/// makes it free of units, and exact for friction and for rotation.
Simd largest_eigenvalue(ConstView<Simd> matrix, std::size_t n) {
  Simd largest(0.);
  for (std::size_t i = 0; i < n; ++i) {
    Simd sum = abs(matrix[i * n + i]);
    for (std::size_t j = 0; j < n; ++j)
      if (const Simd product = abs(matrix[i * n + j] * matrix[j * n + i]);
          j != i && any(product > Simd(0.)))
        sum += sqrt(product);
    largest = max(largest, sum);
  }
  return largest;
}

} // namespace

StateSources::StateSources(const Problem& problem, const Mesh& mesh, const CellBatches& cells,
                           Kernel& kernel)
    : problem_(problem), kernel_(kernel), n_(problem.equation().n_variables()) {
  if (problem.fields.source.depends_on_state())
    formulas_.emplace(problem, mesh, cells);
  if (!problem.fields.sponge_rate.empty())
    sponge_.emplace(problem, mesh, cells);
  if (empty())
    return;
  values_.resize(cells.batched.state_offset(cells.batched.n_batches()));
  padded_.resize(StateFormulas::most_groups * n_);
  block_.resize(padded_.size());
  block_jacobians_.resize(padded_.size() * n_);
}

template <typename Work>
void StateSources::for_each_block(ConstView<double> vector, const Work& work) {
  for (std::size_t first = 0; first * n_ * width < vector.size();
       first += StateFormulas::most_groups) {
    const ConstView<double> rest = vector.from(first * n_ * width);
    const std::size_t count = std::min(rest.size(), padded_.size() * width);
    if (count % width == 0) {
      work(first, rest.block(0, count).as<Simd>());
      continue;
    }
    // A kernel without SIMD has a single variable, and its last nodes need not fill a group.
    const View<double> padded = view(padded_).as<double>().block(0, (count / width + 1) * width);
    std::fill(std::copy_n(rest.begin(), count, padded.begin()), padded.end(), rest[count - 1]);
    work(first, ConstView<Simd>(padded.as<Simd>()));
  }
}

void StateSources::store_block(std::size_t first, ConstView<Simd> block,
                               View<double> vector) const {
  const View<double> rest = vector.from(first * n_ * width);
  std::copy_n(block.as<double>().begin(), std::min(rest.size(), block.size() * width),
              rest.begin());
}

void StateSources::filter(View<double> values) const {
  if (problem_.fields.filters_source)
    kernel_.filter(values);
}

ConstView<double> StateSources::at(double time, const StateVector& u, ConstView<double> other) {
  if (empty())
    return other;
  if (sponge_)
    sponge_->set_time(time);
  for_each_block(u, [&](std::size_t first, ConstView<Simd> states) {
    const View<Simd> source = view(block_).block(0, states.size());
    if (formulas_)
      formulas_->evaluate(time, first, states, source);
    else
      std::fill(source.begin(), source.end(), Simd(0.));
    if (sponge_)
      sponge_->add_source(first, states, source);
    store_block(first, source, values_);
  });
  filter(values_);
  for (std::size_t i = 0; i < other.size(); ++i)
    values_[i] += other[i];
  return values_;
}

void StateSources::differentiate(double time, std::size_t first, ConstView<Simd> u,
                                 View<Simd> jacobians) {
  if (formulas_)
    formulas_->differentiate(time, first, u, jacobians);
  else
    std::fill_n(jacobians.begin(), u.size() * n_, Simd(0.));
  if (!sponge_)
    return;
  sponge_->set_time(time);
  for (std::size_t row = 0; row < u.size(); ++row)
    jacobians[row * n_ + row % n_] -= sponge_->rates()[first + row / n_];
}

double StateSources::stiffness(double time, const StateVector& u) {
  Simd largest(0.);
  if (formulas_) {
    for_each_block(u, [&](std::size_t first, ConstView<Simd> states) {
      differentiate(time, first, states, block_jacobians_);
      for (std::size_t group = 0; group < states.size() / n_; ++group)
        largest =
            max(largest, largest_eigenvalue(view(block_jacobians_).block(group, n_ * n_), n_));
    });
  } else if (sponge_) {
    sponge_->set_time(time);
    for (const Simd& rate : sponge_->rates())
      largest = max(largest, rate);
  }
  const auto lanes = view_of_one(largest).as<double>();
  return *std::max_element(lanes.begin(), lanes.end());
}

void StateSources::linearize(double time, const StateVector& u) {
  if (empty())
    return;
  jacobians_.resize((u.size() + width - 1) / width * n_);
  for_each_block(u, [&](std::size_t first, ConstView<Simd> states) {
    differentiate(time, first, states, view(jacobians_).from(first * n_ * n_));
  });
}

void StateSources::multiply(View<double> vector) {
  for_each_block(vector, [&](std::size_t first, ConstView<Simd> direction) {
    const ConstView<Simd> jacobians = view(jacobians_).from(first * n_ * n_);
    for (std::size_t row = 0; row < direction.size(); ++row) {
      block_[row] = Simd(0.);
      for (std::size_t c = 0; c < n_; ++c)
        block_[row] += jacobians[row * n_ + c] * direction[row - row % n_ + c];
    }
    store_block(first, view(block_).block(0, direction.size()), vector);
  });
  filter(vector);
}

std::optional<FormulaFault> StateSources::fault(double time) {
  if (sponge_)
    sponge_->set_time(time);
  return earlier(formulas_ ? formulas_->fault() : std::nullopt,
                 sponge_ ? sponge_->fault() : std::nullopt);
}

} // namespace nsfr
