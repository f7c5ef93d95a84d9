#include "nsfr/time/implicit/node_colouring.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace nsfr {

std::vector<int> cells_near(const CellGraph& graph, int cell, int distance) {
  std::vector<int> found{cell};
  for (std::size_t next = 0; distance > 0; --distance)
    for (const std::size_t end = found.size(); next < end; ++next)
      for (const int other : graph.neighbours[found[next]])
        if (std::find(found.begin(), found.end(), other) == found.end())
          found.push_back(other);
  return found;
}

/// Brélaz's rule keeps them few: the cell that has the most colours near it chooses first.
std::vector<std::vector<int>> colour_cells(const CellGraph& graph, int distance) {
  std::vector<std::vector<int>> colours;
  std::vector<std::set<int>> taken(graph.n_cells());
  const auto key = [&](int cell) { return std::pair(-static_cast<int>(taken[cell].size()), cell); };
  std::set<std::pair<int, int>> waiting;
  for (int cell = 0; cell < graph.n_cells(); ++cell)
    waiting.insert(key(cell));

  while (!waiting.empty()) {
    const int cell = waiting.extract(waiting.begin()).value().second;
    int colour = 0;
    while (taken[cell].count(colour) > 0)
      ++colour;
    colours.resize(std::max<std::size_t>(colours.size(), colour + 1));
    colours[colour].push_back(cell);
    for (const int other : cells_near(graph, cell, distance))
      if (waiting.erase(key(other)) > 0) {
        taken[other].insert(colour);
        waiting.insert(key(other));
      }
  }
  return colours;
}

NodeColouring::NodeColouring(const CellGraph& graph, int distance)
    : n_variables_(graph.n_variables),
      n_nodes_(graph.cell_size / graph.n_variables),
      cell_colours_(colour_cells(graph, graph.reach + distance)) {
  reaches_.reserve(graph.n_cells());
  for (int cell = 0; cell < graph.n_cells(); ++cell) {
    std::vector<int> cells = cells_near(graph, cell, std::max(graph.reach, distance));
    std::vector<bool> acts(cells.size() * n_nodes_ * n_nodes_);
    reaches_.push_back(
        {std::move(cells), cells_near(graph, cell, distance).size(), std::move(acts)});
  }
}

void NodeColouring::note_rows(int cell, int node, const std::vector<double>& product) {
  Reach& reach = reaches_[cell];
  std::size_t bit = node * reach.cells.size() * n_nodes_;
  for (const std::size_t other : reach.cells)
    for (int i = 0; i < n_nodes_; ++i, ++bit) {
      const double* row = &product[(other * n_nodes_ + i) * n_variables_];
      if (std::any_of(row, row + n_variables_, [](double value) { return value != 0; }))
        reach.acts[bit] = true;
    }
}

int NodeColouring::learn(const LinearMap& matrix) {
  std::vector<double> seeds(reaches_.size() * n_nodes_ * n_variables_), product(seeds.size());
  std::vector<int> waiting;
  for (const std::vector<int>& cells : cell_colours_)
    for (int node = 0; node < n_nodes_; ++node) {
      std::fill(seeds.begin(), seeds.end(), 0.);
      for (const std::size_t cell : cells)
        for (int c = 0; c < n_variables_; ++c) // in no simple ratio, so that nothing cancels
          seeds[(cell * n_nodes_ + node) * n_variables_ + c] = std::sin(c + 1.);
      matrix(seeds.data(), product.data());
      for (const int cell : cells) {
        note_rows(cell, node, product);
        waiting.push_back(cell * n_nodes_ + node);
      }
    }
  // Taken in this order, the nodes cannot need more colours than the products above.
  colours_.clear();
  while (!waiting.empty())
    waiting = add_colours(waiting);
  return static_cast<int>(cell_colours_.size()) * n_nodes_;
}

std::size_t NodeColouring::append_rows(int node, std::vector<int>& rows) const {
  const Reach& reach = reaches_[node / n_nodes_];
  const std::size_t first = rows.size();
  std::size_t n_kept = 0;
  auto acts = reach.acts.begin() +
              static_cast<std::ptrdiff_t>(node % n_nodes_ * reach.cells.size() * n_nodes_);
  for (std::size_t k = 0; k < reach.cells.size(); ++k) {
    for (int i = 0; i < n_nodes_; ++i, ++acts)
      if (*acts)
        rows.push_back(reach.cells[k] * n_nodes_ + i);
    if (k < reach.n_kept)
      n_kept = rows.size() - first;
  }
  return n_kept;
}

std::vector<int> NodeColouring::add_colours(const std::vector<int>& nodes) {
  // For each row, one bit for each colour that acts on it, and for each that keeps it.
  std::vector<std::uint64_t> touched(reaches_.size() * n_nodes_), kept(touched.size());
  const std::size_t first_colour = colours_.size();
  std::vector<int> left, rows;
  for (const int node : nodes) {
    rows.clear();
    const std::size_t n_kept = append_rows(node, rows);
    std::uint64_t taken = 0;
    for (std::size_t k = 0; k < rows.size(); ++k)
      taken |= k < n_kept ? touched[rows[k]] : kept[rows[k]];
    if (~taken == 0) {
      left.push_back(node);
      continue;
    }
    const int colour = __builtin_ctzll(~taken);
    const std::uint64_t bit = std::uint64_t{1} << colour;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      touched[rows[k]] |= bit;
      kept[rows[k]] |= k < n_kept ? bit : 0;
    }
    colours_.resize(std::max(colours_.size(), first_colour + colour + 1));
    colours_[first_colour + colour].push_back(node);
  }
  return left;
}

} // namespace nsfr
