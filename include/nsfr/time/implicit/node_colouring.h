// Which nodes can share one product with the matrix, because they act on different rows.
//
// On Lobatto nodes, say, most nodes do not act on the neighbouring cells at all. Which do depends
// on the law, the scheme and the state, so it is found by trying.
#pragma once

#include <functional>

#include "nsfr/discretization/linearization.h"

namespace nsfr {

/// y = A x, for arrays in the layout of a CellGraph.
using LinearMap = std::function<void(const double* x, double* y)>;

/// The cells up to `distance` faces away from `cell`, the nearest first, starting with itself.
std::vector<int> cells_near(const CellGraph& graph, int cell, int distance);
/// Groups of cells that are more than `distance` faces apart.
std::vector<std::vector<int>> colour_cells(const CellGraph& graph, int distance);

/// Nodes are numbered through all of a rank's cells. The *kept* rows of a node are those in the
/// cells up to `distance` faces away. No node acts on the kept rows of another of its colour.
class NodeColouring {
public:
  NodeColouring(const CellGraph& graph, int distance);

  /// Adds the couplings that `matrix` has, and colours anew. Returns the number of products taken.
  int learn(const LinearMap& matrix);

  /// Empty until something has been learnt.
  const std::vector<std::vector<int>>& colours() const { return colours_; }
  /// Appends the nodes on whose rows `node` acts, cell by cell. Returns how many of them are kept,
  /// and those come first.
  std::size_t append_rows(int node, std::vector<int>& rows) const;

private:
  struct Reach {
    std::vector<int> cells;
    std::size_t n_kept;
    std::vector<bool> acts; ///< [node of this cell][one of `cells`][its node]
  };

  void note_rows(int cell, int node, const std::vector<double>& product);
  /// Opens up to 64 more colours, and returns the nodes that fit none of them.
  std::vector<int> add_colours(const std::vector<int>& nodes);

  int n_variables_;
  int n_nodes_; ///< in a cell
  std::vector<Reach> reaches_;
  std::vector<std::vector<int>> cell_colours_, colours_;
};

} // namespace nsfr
