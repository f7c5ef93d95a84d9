#include "nsfr/output/fields/averages.h"

#include "nsfr/kernels/core/model.h"
#include "nsfr/time/output_clock.h"

namespace nsfr {
namespace {

/// Among the primitive variables, the velocity has the place that momentum has among the conserved.
std::vector<std::pair<int, int>> fluctuation_pairs(const EquationInfo& equation) {
  const int first = equation.first_momentum;
  std::vector<std::pair<int, int>> pairs;
  if (first < 0) {
    for (int i = 0; i < static_cast<int>(equation.primitive.size()); ++i)
      pairs.emplace_back(i, i);
  } else {
    for (int i = first; i < first + equation.dimension; ++i)
      for (int j = i; j < first + equation.dimension; ++j)
        pairs.emplace_back(i, j);
  }
  return pairs;
}

} // namespace

Averages::Averages(const NodalSpace& space, double start)
    : space_(space),
      start_(start),
      n_nodes_(power(space.problem().scheme.line.n_nodes(), space.mesh().dimension())),
      n_variables_(space.problem().equation().primitive.size()),
      pairs_(fluctuation_pairs(space.problem().equation())),
      n_moments_(n_variables_ + pairs_.size()),
      moments_(space.mesh().cells().size() * n_nodes_ * n_moments_),
      previous_(space.mesh().cells().size() * n_nodes_ * n_variables_),
      deviations_(n_variables_) {}

int Averages::storage_per_node(const EquationInfo& equation) {
  return static_cast<int>(2 * equation.primitive.size() + fluctuation_pairs(equation).size());
}

double Averages::limit_stop(double time, double stop) const {
  const bool passes = time < start_ && start_ < stop;
  return passes && !same_time(time, start_) && !same_time(start_, stop) ? start_ : stop;
}

/// West's weighted update, which keeps its digits when the fluctuations are small beside the mean.
void Averages::accumulate(const double* sample, double weight, double total_weight,
                          double* moments) {
  const double share = weight / total_weight;
  for (std::size_t i = 0; i < n_variables_; ++i) {
    deviations_[i] = sample[i] - moments[i];
    moments[i] += share * deviations_[i];
  }
  double* product = moments + n_variables_;
  for (const auto& [i, j] : pairs_)
    *product++ += weight * (1 - share) * deviations_[i] * deviations_[j];
}

void Averages::restore(const CellRecords& records, std::size_t first, double duration) {
  const Mesh& mesh = space_.mesh();
  mesh.communicator().fail_together([&] {
    previous_.assign(mesh.cells().size() * n_nodes_ * n_variables_, 0.);
    moments_.assign(mesh.cells().size() * moments_per_cell(), 0.);
    for (std::size_t cell = 0; duration > 0 && cell < mesh.cells().size(); ++cell)
      std::copy_n(&records.at(mesh.cells()[cell].id)[first], moments_per_cell(),
                  &moments_[cell * moments_per_cell()]);
  });
  previous_time_.reset();
  duration_ = duration;
}

void Averages::add(double time, const StateVector& u) {
  if (!has_reached(time, start_))
    return;
  const double dt = time - previous_time_.value_or(time);
  for (int cell = 0; cell < static_cast<int>(space_.mesh().cells().size()); ++cell) {
    const std::vector<double> conserved = space_.read_cell(u, cell);
    const std::size_t n_conserved = conserved.size() / n_nodes_;
    for (std::size_t node = 0; node < n_nodes_; ++node) {
      double* const sample = &previous_[(cell * n_nodes_ + node) * n_variables_];
      double* const node_moments = &moments_[(cell * n_nodes_ + node) * n_moments_];
      if (dt > 0)
        accumulate(sample, dt / 2, duration_ + dt / 2, node_moments);
      space_.problem().model->to_primitive(&conserved[node * n_conserved], sample);
      if (dt > 0)
        accumulate(sample, dt / 2, duration_ + dt, node_moments);
    }
  }
  duration_ += dt;
  previous_time_ = time;
}

CellFields::Group Averages::fields() const {
  const EquationInfo& equation = space_.problem().equation();
  const int first = equation.first_momentum;
  CellFields::Group group;
  for (int i = 0; i < static_cast<int>(n_variables_); i += i == first ? equation.dimension : 1)
    group.fields.push_back(
        {"mean_" + (i == first ? "velocity" : equation.primitive[i]), i == first});
  for (const auto& [i, j] : pairs_)
    group.fields.push_back(
        {first < 0 ? "variance_" + equation.primitive[i]
                   : "reynolds_stress_" + std::string{"xyz"[i - first], "xyz"[j - first]}});
  group.values_of = [this](int cell) {
    std::vector<double> values(moments(cell), moments(cell) + moments_per_cell());
    for (std::size_t k = 0; k < values.size(); ++k)
      if (k % n_moments_ >= n_variables_) {
        // Where cells were halved or joined, a variance may have overshot below zero.
        const auto [i, j] = pairs_[k % n_moments_ - n_variables_];
        values[k] = (i == j ? std::max(values[k], 0.) : values[k]) / duration_;
      }
    return values;
  };
  return group;
}

} // namespace nsfr
