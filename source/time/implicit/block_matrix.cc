#include "nsfr/time/implicit/block_matrix.h"

#include <algorithm>

namespace nsfr {
namespace {

constexpr int n_spot_checks = 3;

/// Clears the rows of some nodes, and tells whether that leaves only zeros.
bool is_zero_outside(const std::vector<int>& rows, int n_variables, std::vector<double>& product) {
  for (const std::size_t row : rows)
    std::fill_n(&product[row * n_variables], n_variables, 0.);
  return std::all_of(product.begin(), product.end(), [](double value) { return value == 0; });
}

} // namespace

BlockMatrix::BlockMatrix(const CellGraph& graph, int distance)
    : n_variables_(graph.n_variables),
      block_size_(graph.cell_size),
      rows_(graph.n_cells()),
      colouring_(graph, distance),
      seeds_(graph.size()),
      product_(graph.size()),
      column_(block_size_) {
  for (int cell = 0; cell < n_cells(); ++cell)
    for (const int other : cells_near(graph, cell, distance))
      rows_[cell].push_back({other, DenseBlock(block_size_)});
}

DenseBlock* BlockMatrix::find(int row_cell, int column_cell) {
  for (Entry& entry : rows_[row_cell])
    if (entry.cell == column_cell)
      return &entry.block;
  return nullptr;
}

int BlockMatrix::assemble(const LinearMap& matrix) {
  n_products_ = 0;
  if (colouring_.colours().empty() || !fill(matrix)) {
    n_products_ += colouring_.learn(matrix);
    clear();
    // What is left unexplained now is rounding error, or not finite.
    for (const std::vector<int>& nodes : colouring_.colours())
      fill_colour(matrix, nodes);
  }
  return n_products_;
}

void BlockMatrix::clear() {
  for (std::vector<Entry>& entries : rows_)
    for (Entry& entry : entries)
      entry.block.clear();
}

bool BlockMatrix::fill(const LinearMap& matrix) {
  // A colour may cover all rows, and so hide a new coupling. A few scattered nodes do not.
  const std::size_t n_nodes = seeds_.size() / n_variables_,
                    gap = 3 * block_size_ / n_variables_ + 1;
  for (int check = 0; check < n_spot_checks; ++check, ++n_products_) {
    std::vector<int> rows;
    for (std::size_t node = check * gap / n_spot_checks; node < n_nodes; node += gap) {
      colouring_.append_rows(static_cast<int>(node), rows);
      std::fill_n(&seeds_[node * n_variables_], n_variables_, 1.);
    }
    matrix(seeds_.data(), product_.data());
    std::fill(seeds_.begin(), seeds_.end(), 0.);
    if (!is_zero_outside(rows, n_variables_, product_))
      return false;
  }
  clear();
  return std::all_of(colouring_.colours().begin(), colouring_.colours().end(),
                     [&](const std::vector<int>& nodes) { return fill_colour(matrix, nodes); });
}

bool BlockMatrix::fill_colour(const LinearMap& matrix, const std::vector<int>& nodes) {
  std::vector<int> rows;
  std::vector<std::pair<std::size_t, std::size_t>> kept; // the first of each node, and how many
  kept.reserve(nodes.size());
  for (const int node : nodes) {
    const std::size_t first = rows.size();
    kept.emplace_back(first, colouring_.append_rows(node, rows));
  }

  bool is_explained = true;
  for (int c = 0; c < n_variables_; ++c, ++n_products_) {
    for (const std::size_t node : nodes)
      seeds_[node * n_variables_ + c] = 1;
    matrix(seeds_.data(), product_.data());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      seeds_[static_cast<std::size_t>(nodes[i]) * n_variables_ + c] = 0;
      set_column(nodes[i], c, {rows.data() + kept[i].first, kept[i].second});
    }
    is_explained = is_explained && is_zero_outside(rows, n_variables_, product_);
  }
  return is_explained;
}

void BlockMatrix::set_column(int node, int variable, ConstView<int> rows) {
  const int n_nodes = block_size_ / n_variables_;
  for (std::size_t k = 0; k < rows.size();) {
    const int cell = rows[k] / n_nodes;
    const double* of_cell = &product_[static_cast<std::size_t>(cell) * block_size_];
    std::fill(column_.begin(), column_.end(), 0.);
    for (int i = 0; k < rows.size() && (i = rows[k] - cell * n_nodes) >= 0 && i < n_nodes; ++k)
      for (int entry = i * n_variables_; entry < (i + 1) * n_variables_; ++entry)
        column_[entry] = of_cell[entry];
    find(cell, node / n_nodes)
        ->set_column(node % n_nodes * n_variables_ + variable, column_.data());
  }
}

} // namespace nsfr
