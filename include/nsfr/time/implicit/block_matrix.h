// One rank's blocks of a matrix that is known only by its products.
#pragma once

#include "nsfr/time/implicit/dense_block.h"
#include "nsfr/time/implicit/node_colouring.h"

namespace nsfr {

class BlockMatrix {
public:
  struct Entry {
    int cell; ///< of the columns
    DenseBlock block;
  };

  /// Has the blocks between cells that are up to `distance` faces apart.
  BlockMatrix(const CellGraph& graph, int distance);

  /// Takes the blocks from products, each of which gives many columns. Returns their number.
  int assemble(const LinearMap& matrix);

  int n_cells() const { return static_cast<int>(rows_.size()); }
  int block_size() const { return block_size_; }
  /// The cell's own block comes first.
  std::vector<Entry>& row(int cell) { return rows_[cell]; }
  const std::vector<Entry>& row(int cell) const { return rows_[cell]; }
  /// Null if the block is not kept.
  DenseBlock* find(int row_cell, int column_cell);

private:
  void clear();
  /// These two fail if the matrix has a coupling that the colouring does not know.
  bool fill(const LinearMap& matrix);
  bool fill_colour(const LinearMap& matrix, const std::vector<int>& nodes);
  void set_column(int node, int variable, ConstView<int> rows);

  int n_variables_;
  int block_size_;
  std::vector<std::vector<Entry>> rows_;
  NodeColouring colouring_;
  int n_products_ = 0;
  std::vector<double> seeds_, product_, column_;
};

} // namespace nsfr
