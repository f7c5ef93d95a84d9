#include "discretization/step_classes.h"

#include "nsfr/discretization/load_balance.h"

namespace nsfr {
namespace {

/// A further class must save this share of the work, since it makes the whole step twice as long.
constexpr double least_saving = 0.05;

/// A wave may reach a quiet cell within a step. So each cell allows for this share of the highest
/// speed anywhere.
constexpr double share_of_top_speed = 0.7;

} // namespace

StepClasses::StepClasses(const Problem& problem, SpatialOperator& local)
    : problem_(problem),
      local_(local),
      communicator_(local.mesh().communicator()),
      neighbourhood_(local.mesh()) {
  for (int cell = 0; cell < neighbourhood_.n_cells(); ++cell)
    inverse_sizes_.push_back(std::exp2(fineness(local.mesh(), cell)));
}

std::vector<double> StepClasses::doublings_of(double time, const StateVector& u,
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
  const double of_sources = local_.state_sources().empty()
                                ? 0
                                : communicator_.max(local_.state_sources().stiffness(time, u));
  const auto rate_of = [&](std::size_t cell, double least_speed) {
    return std::max(by_cell[cell].wave, least_speed * inverse_sizes_[cell]) / limits.advective +
           by_cell[cell].diffusion / limits.diffusive + of_sources;
  };
  std::vector<double> highest{0, 0}; // rate and speed
  for (std::size_t cell = 0; cell < by_cell.size(); ++cell)
    highest = {std::max(highest[0], rate_of(cell, 0)),
               std::max(highest[1], by_cell[cell].wave / inverse_sizes_[cell])};
  communicator_.max(highest);
  std::vector<double> doublings(by_cell.size());
  for (std::size_t cell = 0; std::isnormal(highest[0]) && cell < by_cell.size(); ++cell)
    doublings[cell] = std::log2(highest[0] / rate_of(cell, share_of_top_speed * highest[1]));
  return doublings;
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

double StepClasses::best_shift(const std::vector<double>& doublings) const {
  constexpr int n_shifts = 4;
  const int most = last_step_class(problem_.scheme.shock_capturing);
  std::vector<double> work(n_shifts);
  for (int k = 0; k < n_shifts; ++k)
    for (const double of_cell : doublings)
      work[k] += 1 << (most - step_class(of_cell + 1. * k / n_shifts, most));
  communicator_.sum(work);
  for (int k = 1; k < n_shifts; ++k)
    work[k] *= std::exp2(1. * k / n_shifts) * (1 + least_saving);
  return static_cast<double>(std::min_element(work.begin(), work.end()) - work.begin()) / n_shifts;
}

bool StepClasses::sort(double time, const StateVector& u, const StepLimits& limits) {
  const std::vector<double> doublings = doublings_of(time, u, limits);
  const int most = last_step_class(problem_.scheme.shock_capturing);
  shift_ = best_shift(doublings);
  std::vector<int> classes(doublings.size());
  for (std::size_t cell = 0; cell < doublings.size(); ++cell)
    classes[cell] = step_class(doublings[cell] + shift_, most);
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

CellSet StepClasses::set_of(const std::vector<unsigned>& flags, int bit, bool needs_faces) const {
  const CellBatches& cells = local_.cells();
  const BatchedMesh& mesh = cells.batched;
  const auto holds = [&](int position) { return (flags[cells.cell_at(position)] >> bit & 1) != 0; };
  std::vector<bool> hands_over(mesh.n_batches());
  const std::vector<FaceRoute>& routes = local_.kernel().face_plan().routes;
  for (int position = 0; needs_faces && position < cells.n_cells(); ++position)
    for (int face = 0; holds(position) && face < mesh.operators.state.n_faces(); ++face)
      if (const std::size_t number = cells.face_at(position, face);
          routes[number].receives && !mesh.is_hanging(mesh.sources[number]))
        hands_over[mesh.position_at(mesh.sources[number].index) / mesh.width] = true;

  CellSet set;
  for (int batch = 0; batch < mesh.n_batches(); ++batch) {
    CellSet::Part part{batch, {}, false};
    for (int l = 0; l < mesh.width; ++l)
      part.lanes[l] = holds(batch * mesh.width + l);
    part.only_hands_over = part.lanes == decltype(part.lanes){};
    if (!part.only_hands_over || hands_over[batch])
      set.parts.push_back(part);
    if (!part.only_hands_over)
      set.n_cells += mesh.batches[batch].n_cells;
  }
  for (std::size_t index = 0; needs_faces && index < mesh.mortars.size(); ++index) {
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
      stages_[r].*stage = {set_of(rates, r, true), is_viscous ? set_of(near, r, true) : CellSet(),
                           set_of(states, r, false)};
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
