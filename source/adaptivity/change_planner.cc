#include "adaptivity/change_planner.h"

#include <deque>

namespace nsfr {
namespace {

/// Region and Boundaries go before any badness, and their low levels before their high ones.
constexpr double prescribed = 1e30;

/// Of halving a cell of this level. A large cell's error fills more room.
double urgency(double badness, int level) {
  return std::ldexp(badness, -level);
}

} // namespace

ChangePlanner::ChangePlanner(const Mesh& mesh, const Neighbourhood& neighbourhood,
                             Verdicts verdicts, std::vector<int> least_levels, int deepest,
                             bool may_join)
    : mesh_(mesh),
      neighbourhood_(neighbourhood),
      verdicts_(std::move(verdicts)),
      least_levels_(std::move(least_levels)),
      deepest_(deepest),
      may_join_(may_join) {
  verdicts_.badness.resize(mesh.cells().size());
  for (const Cell& cell : mesh.cells())
    levels_.push_back(cell.level);
  finest_nearby_ = levels_;
  for (int step = 1; step < mesh.dimension(); ++step)
    finest_nearby_ =
        neighbourhood.spread(finest_nearby_, [](int a, int b) { return std::max(a, b); });
  neighbourhood.complete(levels_);
}

// A bad cell's height is the level that it wants. From there the height falls by 1 across each
// `margin` of the finest cells, and every cell wants its height, rounded up.
void ChangePlanner::raise_around(std::vector<double> heights, int margin,
                                 std::vector<int>& levels) const {
  const Communicator& communicator = mesh_.communicator();
  const int n_cells = neighbourhood_.n_cells();
  const double finest =
      communicator.max(heights.empty() ? 0 : *std::max_element(heights.begin(), heights.end()));
  // In the finest cells' widths, so that all sums are exact.
  const auto width = [&](int cell) { return std::exp2(std::max(finest - levels_[cell], 0.)); };
  for (double& height : heights)
    height *= margin;
  std::vector<double> beyond = heights; // what each cell passes on
  for (bool rises = true; rises; rises = communicator.size() > 1 && communicator.any(rises)) {
    rises = false;
    neighbourhood_.complete(beyond);
    std::deque<int> waiting;
    const auto offer = [&](int cell, double height) {
      if (height <= heights[cell])
        return;
      heights[cell] = height;
      beyond[cell] = std::max(beyond[cell], height - width(cell));
      waiting.push_back(cell);
      rises = true;
    };
    for (int cell = 0; cell < n_cells; ++cell)
      for (const int other : neighbourhood_.of(cell))
        offer(cell, beyond[other]);
    for (; !waiting.empty(); waiting.pop_front())
      for (const int other : neighbourhood_.of(waiting.front()))
        if (other < n_cells)
          offer(other, beyond[waiting.front()]);
  }
  for (int cell = 0; cell < n_cells; ++cell)
    levels[cell] = std::max(levels[cell], static_cast<int>(std::ceil(heights[cell] / margin)));
}

// deal.II decides some joins by what one rank knows, so we ask only for those that it must grant.
std::vector<bool> ChangePlanner::can_join(const std::vector<int>& wanted) const {
  const std::vector<Cell>& cells = mesh_.cells();
  const CellTree tree = mesh_.settings().tree();
  std::vector<bool> result(cells.size());
  for (std::size_t cell = 0; cell < cells.size(); ++cell)
    result[cell] =
        may_join_ && wanted[cell] < levels_[cell] && finest_nearby_[cell] <= levels_[cell];
  // Only in 1D can a rank hold part of a family. Elsewhere siblings follow each other.
  for (std::size_t first = 0, end = 0; mesh_.dimension() > 1 && first < cells.size(); first = end) {
    int n_willing = 0;
    for (end = first; end < cells.size() && result[end] &&
                      tree.parent(cells[end].id) == tree.parent(cells[first].id);
         ++end)
      ++n_willing;
    end = std::max(end, first + 1);
    for (std::size_t cell = first; cell < end; ++cell)
      result[cell] = n_willing == tree.n_children();
  }
  return result;
}

Plan ChangePlanner::plan(double bar, int margin) const {
  const int n_cells = neighbourhood_.n_cells();
  std::vector<int> wanted(n_cells);
  std::vector<double> heights(n_cells);
  for (int cell = 0; cell < n_cells; ++cell) {
    const int level = levels_[cell];
    const double badness = verdicts_.badness[cell];
    wanted[cell] = least_levels_[cell];
    while (wanted[cell] > 0 && urgency(prescribed, wanted[cell] - 1) <= bar)
      --wanted[cell];
    if (badness > 1 && urgency(badness, level) > bar)
      heights[cell] = std::min(level + 1, deepest_);
    else if (badness > verdicts_.harmless && urgency(badness / verdicts_.harmless, level - 1) > bar)
      wanted[cell] = std::max(wanted[cell], std::min(level, deepest_));
  }
  raise_around(std::move(heights), margin, wanted);

  const std::vector<bool> joins = can_join(wanted);
  const double n_children = mesh_.settings().tree().n_children();
  Plan result;
  for (int cell = 0; cell < n_cells; ++cell) {
    const bool halves = wanted[cell] > levels_[cell];
    result.changes.push_back(halves ? Change::halve : joins[cell] ? Change::join : Change::none);
    result.n_cells += halves ? n_children : joins[cell] ? 1 / n_children : 1;
  }
  result.n_cells = mesh_.communicator().sum(result.n_cells);
  return result;
}

Plan ChangePlanner::within(double n_cells) const {
  // A few steps only, so that the bar does not part cells that differ by rounding alone.
  constexpr int n_steps = 14;
  constexpr int margin = 1;
  double low = -deepest_ - 1., high = std::log2(prescribed) + 1;
  Plan best = plan(std::exp2(high), margin);
  for (int step = 0; step < n_steps; ++step) {
    const double middle = (low + high) / 2;
    Plan trial = plan(std::exp2(middle), margin);
    const bool fits = trial.n_cells <= n_cells;
    (fits ? high : low) = middle;
    if (fits)
      best = std::move(trial);
  }
  return best;
}

} // namespace nsfr
