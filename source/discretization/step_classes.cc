#include "discretization/step_classes.h"

namespace nsfr {
namespace {

/// A further class must save this share of the work, since it makes the whole step twice as long.
constexpr double least_saving = 0.05;

} // namespace

StepClasses::StepClasses(const Problem& problem, SpatialOperator& local)
    : problem_(problem),
      local_(local),
      communicator_(local.mesh().communicator()),
      neighbourhood_(local.mesh()) {}

std::vector<double> StepClasses::cell_rates(double time, const StateVector& u,
                                            const StepLimits& limits) {
  const CellBatches& cells = local_.cells();
  std::vector<CellRates<double>> by_cell(cells.n_cells());
  for (int batch = 0, position = 0; batch < cells.batched.n_batches(); ++batch)
    for (const CellRates<double>& rates : local_.kernel().survey_cells(u, batch))
      by_cell[cells.cell_at(position++)] = rates;
  const std::vector<double>& of_boundaries = local_.boundary_wave_rates(time);
  for (std::size_t slot = 0; slot < of_boundaries.size(); ++slot) {
    double& wave = by_cell[cells.boundary_faces[slot].cell].wave;
    wave = std::max(wave, of_boundaries[slot]);
  }
  std::vector<double> rates(by_cell.size());
  for (std::size_t cell = 0; cell < rates.size(); ++cell)
    rates[cell] =
        by_cell[cell].wave / limits.advective + by_cell[cell].diffusion / limits.diffusive;
  return rates;
}

int StepClasses::smooth(std::vector<int>& classes) const {
  const int most = last_step_class(problem_.scheme.shock_capturing);
  // A shock may reach a cell within a step, and then brings its own wave speeds.
  if (problem_.scheme.shock_capturing)
    classes = neighbourhood_.spread(classes, [](int a, int b) { return std::min(a, b); });
  for (int sweep = 1; sweep < most; ++sweep)
    classes = neighbourhood_.spread(classes, [](int a, int b) { return std::min(a, b + 1); });

  std::vector<double> work(most + 1); // if that class were the last
  for (int last = 0; last <= most; ++last)
    for (const int step_class : classes)
      work[last] += 1 << (most - std::min(step_class, last));
  communicator_.sum(work);
  int last = 0;
  while (last < most && work[last + 1] < (1 - least_saving) * work[last])
    ++last;
  for (int& step_class : classes)
    step_class = std::min(step_class, last);
  return last;
}

bool StepClasses::sort(double time, const StateVector& u, const StepLimits& limits) {
  const std::vector<double> rates = cell_rates(time, u, limits);
  const double fastest =
      communicator_.max(rates.empty() ? 0 : *std::max_element(rates.begin(), rates.end()));
  const int most = last_step_class(problem_.scheme.shock_capturing);
  std::vector<int> classes(rates.size());
  for (std::size_t cell = 0; fastest > 0 && std::isfinite(fastest) && cell < rates.size(); ++cell)
    classes[cell] = step_class(std::log2(fastest / rates[cell]), most);
  if (!communicator_.any(stages_.empty() || classes != unsmoothed_))
    return false;
  unsmoothed_ = classes;

  const int last = smooth(classes);
  by_position_.resize(local_.cells().n_positions());
  for (std::size_t position = 0; position < by_position_.size(); ++position)
    by_position_[position] = classes[local_.cells().cell_at(static_cast<int>(position))];
  make_stages(classes, last);
  return true;
}

CellSet StepClasses::set_of(const std::vector<unsigned>& flags, int bit) const {
  const CellBatches& cells = local_.cells();
  const BatchedMesh& mesh = cells.batched;
  const auto holds = [&](int position) { return (flags[cells.cell_at(position)] >> bit & 1) != 0; };
  CellSet set;
  for (int batch = 0; batch < mesh.n_batches(); ++batch) {
    CellSet::Part part{batch, {}};
    for (int l = 0; l < mesh.width; ++l)
      part.lanes[l] = holds(batch * mesh.width + l);
    if (part.lanes == decltype(part.lanes){})
      continue;
    set.parts.push_back(part);
    set.n_cells += mesh.batches[batch].n_cells;
  }
  for (std::size_t index = 0; index < mesh.mortars.size(); ++index) {
    const int batch = static_cast<int>(index) / mesh.width;
    for (int part = 0; part <= mesh.n_fine_faces(); ++part)
      if (const std::size_t face = mesh.mortars[index].face(part);
          face < mesh.sources.size() && holds(mesh.position_at(face)) &&
          (set.mortar_batches.empty() || set.mortar_batches.back() != batch))
        set.mortar_batches.push_back(batch);
  }
  return set;
}

// Bit r of a cell's flags stands for the steps of class r, so all classes are treated at once.
void StepClasses::make_stages(const std::vector<int>& classes, int last) {
  using Flags = std::vector<unsigned>;
  const bool is_viscous = problem_.equation().viscous;
  const auto widen = [&](const Flags& flags) {
    return neighbourhood_.spread(flags, std::bit_or<>());
  };
  stages_.assign(last + 1, {});
  const auto make = [&](StageCells Stages::*stage, const Flags& rates) {
    const Flags near = widen(rates);
    Flags states = is_viscous ? widen(near) : near;
    for (int r = 0; r <= last; ++r)
      stages_[r].*
          stage = {set_of(rates, r), is_viscous ? set_of(near, r) : CellSet(), set_of(states, r)};
    return states;
  };
  Flags own(classes.size()), own_and_above(classes.size());
  for (std::size_t cell = 0; cell < classes.size(); ++cell) {
    own[cell] = 1U << classes[cell];
    own_and_above[cell] = ~0U << classes[cell];
  }
  make(&Stages::first, own_and_above);
  Flags seen = make(&Stages::third, own);
  for (std::size_t cell = 0; cell < classes.size(); ++cell)
    seen[cell] &= own_and_above[cell];
  make(&Stages::second, seen);
}

} // namespace nsfr
