#include "discretization/point_samples.h"

#include "nsfr/base/gather.h"

namespace nsfr {
namespace {

constexpr int samples_tag = 4057;
/// In ξ. A point so near to a node takes that node's value, which spares most of the work.
constexpr double same_as_node = 1e-4;

/// For each place the rank that found the best cell, or infinity if it is outside the mesh.
std::vector<double> owners_of(const std::vector<CellPlace>& found, const Mesh& mesh) {
  std::vector<double> scores(found.size());
  std::vector<bool> competes(found.size());
  for (std::size_t i = 0; i < found.size(); ++i)
    competes[i] = found[i].overshoot <= largest_overshoot;
  const auto keep_least = [&](const auto& score_of) {
    for (std::size_t i = 0; i < found.size(); ++i)
      scores[i] = competes[i] ? static_cast<double>(score_of(found[i])) : HUGE_VAL;
    mesh.communicator().min(scores);
    for (std::size_t i = 0; i < found.size(); ++i)
      competes[i] = competes[i] && scores[i] == static_cast<double>(score_of(found[i]));
  };
  keep_least([](const CellPlace& place) { return place.overshoot; });
  keep_least([&](const CellPlace& place) { return mesh.cells()[place.cell].id; });
  keep_least([&](const CellPlace&) { return mesh.communicator().rank(); });
  return scores;
}

} // namespace

PointSamples::PointSamples(const Mesh& mesh, const CellBatches& cells,
                           const std::vector<Point>& points)
    : cells_(cells),
      communicator_(mesh.communicator()),
      nodes_(cells.batched.operators.scheme.state_rule().nodes),
      n_variables_(cells.batched.operators.n_variables),
      is_in_mesh_(points.size(), true),
      values_(points.size() * n_variables_) {
  const std::vector<CellPlace> found = find_points(mesh, points);
  std::vector<std::size_t> unsettled;
  Link& own = links_[communicator_.rank()];
  for (std::size_t i = 0; i < points.size(); ++i)
    if (found[i].is_well_inside()) {
      own.sources.push_back(source_at(found[i]));
      own.points.push_back(i);
    } else {
      unsettled.push_back(i);
    }
  search_all_ranks(mesh, points, unsettled);
  for (auto& [rank, link] : links_) {
    link.outgoing.resize(link.sources.size() * n_variables_);
    link.incoming.resize(link.points.size() * n_variables_);
  }
  requests_.resize(2 * (links_.size() - 1));
}

void PointSamples::search_all_ranks(const Mesh& mesh, const std::vector<Point>& points,
                                    const std::vector<std::size_t>& unsettled) {
  std::vector<double> own;
  for (const std::size_t i : unsettled)
    own.insert(own.end(), points[i].begin(), points[i].end());
  const Gathered all = gather_on_all(own, communicator_);
  std::vector<Point> asked(all.values.size() / 3);
  for (std::size_t j = 0; j < asked.size(); ++j)
    std::copy_n(&all.values[3 * j], 3, asked[j].begin());
  const std::vector<CellPlace> found = find_points(mesh, asked);
  const std::vector<double> owners = owners_of(found, mesh);

  for (int rank = 0; rank < communicator_.size(); ++rank)
    for (int j = all.starts[rank] / 3; j < all.starts[rank + 1] / 3; ++j)
      if (owners[j] == communicator_.rank())
        links_[rank].sources.push_back(source_at(found[j]));
  const double* owner = owners.data() + all.starts[communicator_.rank()] / 3;
  for (const std::size_t i : unsettled) {
    is_in_mesh_[i] = *owner < HUGE_VAL;
    if (is_in_mesh_[i])
      links_[static_cast<int>(*owner)].points.push_back(i);
    ++owner;
  }
}

PointSamples::Source PointSamples::source_at(const CellPlace& place) const {
  const BatchedMesh& batched = cells_.batched;
  const int position = cells_.position_of(place.cell);
  Source source{batched.state_offset(position / batched.width) + position % batched.width, {}};
  for (int d = 0; d < batched.operators.state.dimension; ++d) {
    const double xi = place.reference[d];
    const auto node = std::find_if(nodes_.begin(), nodes_.end(),
                                   [xi](double at) { return std::abs(at - xi) < same_as_node; });
    if (node != nodes_.end()) {
      source.weights[d].first = static_cast<int>(node - nodes_.begin());
    } else {
      const Matrix basis = lagrange_values(nodes_, {xi});
      source.weights[d].values.assign(basis.data(), basis.data() + nodes_.size());
    }
  }
  return source;
}

void PointSamples::interpolate(const Source& source, const StateVector& u, double* values) const {
  const std::size_t n = nodes_.size(), width = cells_.batched.width;
  const auto& [x, y, z] = source.weights;
  std::fill_n(values, n_variables_, 0.);
  for (std::size_t k = 0; k < z.values.size(); ++k)
    for (std::size_t j = 0; j < y.values.size(); ++j)
      for (std::size_t i = 0; i < x.values.size(); ++i) {
        const std::size_t node = ((z.first + k) * n + y.first + j) * n + x.first + i;
        const double* state = u.data() + source.offset + node * n_variables_ * width;
        const double weight = z.values[k] * y.values[j] * x.values[i];
        for (int c = 0; c < n_variables_; ++c)
          values[c] += weight * state[c * width];
      }
}

ConstView<double> PointSamples::take(const StateVector& u) {
  auto request = requests_.begin();
  for (auto& [rank, link] : links_) {
    for (std::size_t i = 0; i < link.sources.size(); ++i)
      interpolate(link.sources[i], u, &link.outgoing[i * n_variables_]);
    if (rank == communicator_.rank()) {
      link.incoming.swap(link.outgoing);
      continue;
    }
    MPI_Irecv(link.incoming.data(), static_cast<int>(link.incoming.size()), MPI_DOUBLE, rank,
              samples_tag, communicator_.handle(), &*request++);
    MPI_Isend(link.outgoing.data(), static_cast<int>(link.outgoing.size()), MPI_DOUBLE, rank,
              samples_tag, communicator_.handle(), &*request++);
  }
  if (!requests_.empty())
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  for (const auto& [rank, link] : links_)
    for (std::size_t i = 0; i < link.points.size(); ++i)
      std::copy_n(&link.incoming[i * n_variables_], n_variables_,
                  &values_[link.points[i] * n_variables_]);
  return values_;
}

} // namespace nsfr
