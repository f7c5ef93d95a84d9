#include "nsfr/adaptivity/adapter.h"

#include "adaptivity/change_planner.h"
#include "adaptivity/least_levels.h"
#include "adaptivity/rest_keeper.h"
#include "adaptivity/transfer.h"
#include "nsfr/base/text.h"
#include "nsfr/discretization/load_balance.h"

namespace nsfr {
namespace {

// The entries of TimeState::memory.
const std::string travel_key =
    "cells_travelled"; ///< by the fastest wave, since the last adaptation
const std::string horizon_key = "adaptation_period"; ///< how far ahead a moving Region is met
const std::string capped_key = "mesh_is_capped";

/// How many of the finest cells surround a bad one. More of them need fewer adaptations, so cheap
/// cells get more.
int margin_of(const Problem& problem) {
  if (problem.mesh.dimension == 1)
    return 4;
  return problem.scheme.shock_capturing && problem.equation().first_momentum >= 0 ? 1 : 2;
}

/// How many cells the fastest wave may cross between two adaptations. Its speeds are summed over
/// the directions. In a gas, shocks and vortices move at no more than about half of that.
double allowed_travel(const Problem& problem) {
  const bool is_slower = problem.equation().first_momentum >= 0 && problem.mesh.dimension > 1;
  return (is_slower ? 3 : 1) * margin_of(problem);
}

std::string whole_number(double value) {
  return value < 1e15 ? std::to_string(std::llround(value)) : shortest_text(value);
}

} // namespace

Adapter::Adapter(AdaptivitySettings settings, Discretization& discretization,
                 double affordable_cells)
    : settings_(std::move(settings)),
      discretization_(discretization),
      mesh_(discretization.editable_mesh()),
      affordable_cells_(std::max(std::floor(affordable_cells), mesh_.settings().n_cells())) {
  if (settings_.max_cells && *settings_.max_cells > affordable_cells_)
    warnings_.push_back({settings_.max_cells_origin,
                         "the memory holds only about " + whole_number(affordable_cells_) +
                             " cells, so the mesh will have no more than that",
                         "Use more nodes, or a lower degree"});
}

double Adapter::cap() const {
  return std::min(settings_.max_cells.value_or(HUGE_VAL), affordable_cells_);
}

void Adapter::note_cap() {
  is_capped_ = true;
  if (cap() == affordable_cells_ && !std::exchange(has_warned_, true))
    warnings_.push_back({settings_.levels_origin,
                         "the memory holds only about " + whole_number(affordable_cells_) +
                             " cells, so only those that need it most are halved",
                         "Use fewer Levels or more nodes, or set Max cells"});
}

std::vector<int> Adapter::least_levels(const std::vector<double>& times) {
  const LeastLevels rule(settings_, mesh_, times);
  std::vector<int> levels(mesh_.cells().size());
  double demand = 0;
  mesh_.communicator().fail_together([&] {
    for (int cell = 0; cell < static_cast<int>(levels.size()); ++cell) {
      levels[cell] = rule.of(cell);
      if (const int level = mesh_.cells()[cell].level; levels[cell] >= level && levels[cell] > 0)
        demand += levels[cell] > level ? rule.n_descendants(cell) : 1;
    }
  });
  demand = mesh_.communicator().sum(demand);
  if (demand <= cap())
    return levels;
  const std::string cause =
      "Region and Boundaries ask for about " + whole_number(demand) + " cells or more, but ";
  // Later in a run, a capped mesh is better than the end of the run.
  if (cap() == affordable_cells_ && times[0] == 0)
    throw input_error(settings_.levels_origin,
                      cause + "the memory holds only " + whole_number(affordable_cells_),
                      "Use fewer Levels or more nodes, or set Max cells");
  if (cap() < affordable_cells_ && !std::exchange(has_warned_, true))
    warnings_.push_back({settings_.max_cells_origin, cause + "they get only the levels that fit",
                         "Raise Max cells, or ask for less"});
  return levels;
}

// How many further cells must be halved, to keep neighbours within a level, shows only afterwards.
bool Adapter::change_within_cap(const ChangePlanner& planner) {
  constexpr int n_attempts = 4;
  const std::vector<CellId> before = ids_of(mesh_);
  const auto n_before = static_cast<double>(mesh_.n_cells());
  const SchemeSettings& scheme = discretization_.problem().scheme;
  Plan plan = planner.all(margin_of(discretization_.problem()));
  if (plan.n_cells > cap())
    note_cap();
  // Each attempt leaves more of the cap unplanned.
  double reserve = std::max((cap() - n_before) / 4, cap() / 100);
  for (int attempt = 0; attempt < n_attempts; ++attempt) {
    if (attempt > 0 || plan.n_cells > cap())
      plan = planner.within(cap() - reserve);
    if (plan.n_cells > cap() && plan.n_cells >= n_before)
      break;
    const bool has_changed = mesh_.change(plan.changes);
    const auto n_cells = static_cast<double>(mesh_.n_cells());
    if (n_cells <= cap() || n_cells < n_before) {
      if (has_changed || plan.n_cells != n_before)
        balance_load(scheme, mesh_);
      return has_changed;
    }
    note_cap();
    reserve = std::max(2 * reserve, cap() - plan.n_cells + 1.5 * (n_cells - cap()));
    if (!restore_cells(before, mesh_))
      throw std::logic_error("a change of the mesh could not be undone");
    balance_load(scheme, mesh_);
  }
  return false;
}

bool Adapter::change_mesh(const Round& round, const CellRecords& records) {
  const Neighbourhood neighbourhood(mesh_);
  Verdicts verdicts;
  if (settings_.has_indicator && round.judges) {
    verdicts = judge_cells(discretization_.problem(), mesh_, neighbourhood, records);
  } else if (settings_.has_indicator) {
    verdicts = {std::vector(mesh_.cells().size(), 1.), 0.5}; // each cell keeps its level
  }
  return change_within_cap({mesh_, neighbourhood, std::move(verdicts), least_levels(round.times),
                            settings_.levels, round.may_join});
}

void Adapter::finish_changes() {
  region_.reset();
  finest_level_.reset();
  discretization_.rebuild();
}

void Adapter::fit_initial_state() {
  const auto initial_records = [&] {
    return settings_.has_indicator ? discretization_.initial_values() : CellRecords(0, 0);
  };
  // Under a cap, later rounds fill what the first have left.
  int n_rounds = 0;
  while (n_rounds < 2 * settings_.levels + 2 && change_mesh({{0}, true, false}, initial_records()))
    ++n_rounds;
  if (n_rounds > 0)
    finish_changes();
}

bool Adapter::adapt(Goal goal, TimeState& now, double time, CellRecords& records) {
  Round round{{time}, goal != Goal::prescribed, true};
  // A region that moves is met ahead of time, or the mesh would change at every step.
  if (const double period = now.recall(horizon_key); settings_.region.depends_on_time())
    round.times = {time, time + period / 2, time + period};
  const bool has_prescription =
      !settings_.region.empty() ||
      std::any_of(settings_.boundary_levels.begin(), settings_.boundary_levels.end(),
                  [](int level) { return level > 0; });
  const int most_rounds = goal != Goal::follow ? 2 * mesh_.settings().tree().deepest_level()
                          : has_prescription   ? settings_.levels
                                               : 1;
  is_capped_ = false;
  RestKeeper rest(discretization_.problem(), mesh_);
  rest.attach(records);
  int n_rounds = 0;
  while (n_rounds < most_rounds && change_mesh(round, records)) {
    records = transfer(discretization_.problem(), mesh_, std::move(records));
    ++n_rounds;
    round.judges = goal == Goal::settle && n_rounds < settings_.levels;
    round.may_join = goal != Goal::follow;
    if (is_capped_ && static_cast<double>(mesh_.n_cells()) <= cap() && n_rounds >= settings_.levels)
      break;
  }
  rest.detach(records, n_rounds > 0);
  if (n_rounds > 0)
    finish_changes();
  if (settings_.moves()) {
    now.memory[travel_key] = 0;
    now.memory[capped_key] = is_capped_ ? 1 : 0;
  }
  return n_rounds > 0;
}

int Adapter::finest_level() {
  if (!finest_level_) {
    int finest = 0;
    for (const Cell& cell : mesh_.cells())
      finest = std::max(finest, cell.level);
    finest_level_ = static_cast<int>(mesh_.communicator().max(finest));
  }
  return *finest_level_;
}

bool Adapter::has_left_region(double time) {
  const std::vector<Cell>& cells = mesh_.cells();
  if (!region_) {
    std::vector<Point> centres(cells.size());
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
      centres[cell] = LeastLevels::centre(mesh_, cells[cell].id);
    region_.emplace(settings_.region, centres);
    region_values_.resize(cells.size());
  }
  region_->evaluate(time, region_values_.data());
  bool is_short = false;
  for (std::size_t cell = 0; cell < cells.size() && !is_short; ++cell)
    is_short = std::isnan(region_values_[cell]) ||
               LeastLevels::level_of(region_values_[cell], settings_.levels) > cells[cell].level;
  return mesh_.communicator().any(is_short);
}

bool Adapter::is_due(TimeState& now, double wave_rate) {
  // Even a flow without waves changes, by diffusion or a source.
  constexpr double most_steps = 25;
  const double allowed = allowed_travel(discretization_.problem());
  // While levels are unused, the steps are long, and a feature that forms needs several of them.
  const int n_unused = std::clamp(settings_.levels - finest_level(), 0, 2);
  const double step = std::ldexp(std::max(now.dt * wave_rate, allowed / most_steps), n_unused);
  const double travel = now.memory[travel_key] += step;
  now.memory[horizon_key] = now.dt * std::min(allowed / step, 8.);
  if (travel + step > allowed)
    return true;
  return settings_.region.depends_on_time() && now.recall(capped_key) == 0 &&
         has_left_region(now.time);
}

} // namespace nsfr
