#include "discretization/dual_operator.h"

#include "discretization/error_scale.h"
#include "nsfr/kernels/core/transpose.h"

namespace nsfr {
namespace {

constexpr int width = width_of<Simd>;

/// Where a slot's values (part 0) or derivatives (part 1) are among the doubled slots.
std::size_t doubled_slot(const CellBatches& cells, std::size_t slot, int part) {
  const bool is_own = slot < cells.batched.sources.size();
  return is_own ? (2 * (slot / width) + part) * width + slot % width : 2 * slot + part;
}

/// Copies `size` doubles into the lanes of the values.
void set_values(const double* values, std::size_t size, double* doubled) {
  for (std::size_t start = 0; start < size; start += width)
    std::copy_n(values + start, width, doubled + 2 * start);
}

BatchedMesh doubled_mesh(const CellBatches& cells) {
  const BatchedMesh& single = cells.batched;
  BatchedMesh mesh = single;
  mesh.width = 2 * width;
  for (Batch& batch : mesh.batches)
    batch.geometry *= 2;
  mesh.geometry.assign(2 * single.geometry.size(), 0.);
  set_values(single.geometry.data(), single.geometry.size(), mesh.geometry.data());

  mesh.sources.resize(2 * single.sources.size());
  for (std::size_t slot = 0; slot < single.sources.size(); ++slot)
    for (int part = 0; part < 2; ++part) {
      FaceSource source = single.sources[slot];
      if (source.boundary < 0)
        source.slot = doubled_slot(cells, source.slot, part);
      else if (part == 1)
        source.slot = cells.boundary_faces.size();
      mesh.sources[doubled_slot(cells, slot, part)] = source;
    }
  return mesh;
}

std::map<int, HaloLink> doubled_links(const CellBatches& cells) {
  std::map<int, HaloLink> links;
  for (const auto& [rank, link] : cells.halo) {
    links[rank].first_received_slot = 2 * link.first_received_slot;
    for (const std::size_t slot : link.sent_slots)
      for (int part = 0; part < 2; ++part)
        links[rank].sent_slots.push_back(doubled_slot(cells, slot, part));
  }
  return links;
}

CellGraph graph_of(const CellBatches& cells, bool viscous) {
  const BatchedMesh& mesh = cells.batched;
  const int n_faces = mesh.operators.state.n_faces();
  CellGraph graph{mesh.operators.n_variables, mesh.operators.state_size(), viscous ? 2 : 1, {}};
  for (int cell = 0; cell < cells.n_cells(); ++cell) {
    std::vector<int>& neighbours = graph.neighbours.emplace_back();
    for (int face = 0; face < n_faces; ++face) {
      const FaceSource source = mesh.sources[mesh.slot(cell / width, face, cell % width)];
      if (source.boundary >= 0 || source.slot >= mesh.sources.size())
        continue;
      // Across a periodic boundary a cell may meet itself, or the same cell twice.
      const int other = source.slot / (n_faces * width) * width + source.slot % width;
      if (other != cell && std::count(neighbours.begin(), neighbours.end(), other) == 0)
        neighbours.push_back(other);
    }
  }
  return graph;
}

} // namespace

DualOperator::DualOperator(const Problem& problem, const Communicator& communicator,
                           SpatialOperator& primal)
    : problem_(problem),
      communicator_(communicator),
      primal_(primal),
      cells_(primal.cells()),
      graph_(graph_of(cells_, problem.equation().viscous)),
      mesh_(doubled_mesh(cells_)),
      links_(doubled_links(cells_)),
      kernel_(make_dual_kernel(mesh_, *problem.model, {problem.scheme.form})),
      halo_(communicator, links_, kernel_->sizes().trace),
      u_(mesh_.state_offset(mesh_.n_batches())),
      rate_(u_.size()),
      traces_(2 * cells_.n_slots * kernel_->sizes().trace),
      viscous_rate_(mesh_.offset(mesh_.n_batches(), kernel_->sizes().viscous_rate)),
      viscous_traces_(2 * cells_.n_slots * kernel_->sizes().viscous_trace),
      boundary_data_((cells_.boundary_faces.size() + 1) * mesh_.operators.face_size()),
      batch_values_(graph_.cell_size) {}

void DualOperator::load_batch(const double* values, int batch, Simd* out) const {
  const double* lanes[width];
  for (int l = 0; l < width; ++l) {
    const std::size_t cell = std::min(batch * width + l, graph_.n_cells() - 1);
    lanes[l] = values + cell * graph_.cell_size;
  }
  load_lanes(lanes, graph_.cell_size, out);
}

void DualOperator::store_batch(const Simd* in, int batch, double* values) const {
  const int size = graph_.cell_size;
  const int n_cells = mesh_.batches[batch].n_cells;
  double* out = values + cells_.batched.state_offset(batch);
  if (n_cells == width) {
    store_lanes(in, size, size, out);
    return;
  }
  for (int l = 0; l < n_cells; ++l)
    for (int i = 0; i < size; ++i)
      out[l * size + i] = lane(in[i], l);
}

void DualOperator::to_cells(const StateVector& vector, double* values) const {
  for (int batch = 0; batch < mesh_.n_batches(); ++batch)
    store_batch(as_numbers<Simd>(vector.data() + cells_.batched.state_offset(batch)), batch,
                values);
}

void DualOperator::from_cells(const double* values, StateVector& vector) const {
  double* entries = vector.edit();
  for (int batch = 0; batch < mesh_.n_batches(); ++batch)
    load_batch(values, batch, as_numbers<Simd>(entries + cells_.batched.state_offset(batch)));
}

std::vector<double> DualOperator::variable_sizes(const StateVector& u) const {
  return nsfr::variable_sizes(u, cells_, *problem_.model, communicator_);
}

void DualOperator::survey_cells(const StateVector& u, std::vector<double>& wave_rates,
                                std::vector<double>& diffusion_rates) {
  wave_rates.clear();
  diffusion_rates.clear();
  for (int batch = 0; batch < mesh_.n_batches(); ++batch)
    for (const CellRates<double>& rates : primal_.kernel().survey_cells(u.data(), batch)) {
      wave_rates.push_back(rates.wave);
      diffusion_rates.push_back(rates.diffusion);
    }
}

void DualOperator::linearize(double time, const StateVector& u) {
  set_values(u.data(), u.size(), u_.data());
  std::copy_n(primal_.boundary_data().at(time), boundary_data_.size() - mesh_.operators.face_size(),
              boundary_data_.data());
  if (!links_.empty())
    differentiate(OtherRanks::exchange, nullptr);
}

void DualOperator::multiply(const double* v, double* product) {
  set_direction(v);
  differentiate(OtherRanks::exchange, product);
}

void DualOperator::multiply_within_rank(const double* v, double* product) {
  set_direction(v);
  differentiate(OtherRanks::hold, product);
}

void DualOperator::set_direction(const double* v) {
  for (int batch = 0; batch < mesh_.n_batches(); ++batch) {
    load_batch(v, batch, batch_values_.data());
    Simd* pairs = as_numbers<Simd>(&u_[mesh_.state_offset(batch)]);
    for (int i = 0; i < graph_.cell_size; ++i)
      pairs[2 * i + 1] = batch_values_[i];
  }
}

void DualOperator::update_halo(OtherRanks others, AlignedVector<double>& traces, int slot_size) {
  if (others == OtherRanks::exchange) {
    halo_.start(traces.data(), slot_size);
    halo_.finish();
    return;
  }
  for (std::size_t slot = cells_.batched.sources.size(); slot < cells_.n_slots; ++slot)
    std::fill_n(&traces[doubled_slot(cells_, slot, 1) * slot_size], slot_size, 0.);
}

void DualOperator::differentiate(OtherRanks others, double* product) {
  // The source does not depend on the state, so it has no part in this.
  const StageInput input{u_.data(), traces_.data(),       boundary_data_.data(),
                         nullptr,   viscous_rate_.data(), viscous_traces_.data()};
  kernel_->take_traces(u_.data(), traces_.data());
  update_halo(others, traces_, kernel_->sizes().trace);
  if (problem_.equation().viscous) {
    kernel_->prepare_viscous({0, mesh_.n_batches()}, input);
    update_halo(others, viscous_traces_, kernel_->sizes().viscous_trace);
  }
  for (int batch = 0; product != nullptr && batch < mesh_.n_batches(); ++batch) {
    kernel_->store_rate({batch, batch + 1}, input, rate_.data(), nullptr);
    const Simd* pairs = as_numbers<Simd>(&rate_[mesh_.state_offset(batch)]);
    for (int i = 0; i < graph_.cell_size; ++i)
      batch_values_[i] = pairs[2 * i + 1];
    store_batch(batch_values_.data(), batch, product);
  }
}

} // namespace nsfr
