// The numbers of the cells that halving makes.
//
// The cells of the case's mesh are the roots, on level 0. A halved cell has 2^dimension children,
// counted with x fastest. Level by level, each root's descendants get the next free multiples of
// the number of roots, added to its own number.
#pragma once

#include "nsfr/mesh/cells/topology.h"

namespace nsfr {

class CellTree {
public:
  CellTree(int dimension, std::uint64_t n_roots) : dimension_(dimension), n_roots_(n_roots) {}

  int n_children() const { return 1 << dimension_; }
  CellId root(CellId cell) const { return cell % n_roots_; }
  bool is_root(CellId cell) const { return cell < n_roots_; }
  CellId child(CellId cell, int number) const {
    return root(cell) + n_roots_ * ((cell / n_roots_ << dimension_) + 1 + number);
  }
  /// These two are not for a root.
  CellId parent(CellId cell) const {
    return root(cell) + n_roots_ * ((cell / n_roots_ - 1) >> dimension_);
  }
  int child_number(CellId cell) const {
    return static_cast<int>((cell / n_roots_ - 1) % n_children());
  }

  Subcell within_root(CellId cell) const {
    Subcell part;
    for (std::uint64_t path = cell / n_roots_; path > 0; path = (path - 1) >> dimension_) {
      for (int d = 0; d < dimension_; ++d)
        part.position[d] |= ((path - 1) >> d & 1) << part.level;
      ++part.level;
    }
    return part;
  }

  /// The deepest level whose numbers a double holds exactly.
  int deepest_level() const {
    int bits = 52;
    for (std::uint64_t rest = n_roots_ - 1; rest > 0; rest >>= 1)
      --bits;
    return bits / dimension_;
  }

private:
  int dimension_;
  std::uint64_t n_roots_;
};

} // namespace nsfr
