// Turns the verdicts on cells, and their least levels, into changes of the mesh.
#pragma once

#include "adaptivity/indicator.h"

namespace nsfr {

/// How many of the finest cells lie between a bad cell and the next level. A feature must not get
/// through them before the mesh adapts again.
inline int margin_cells(int dimension) {
  if (getenv("A4"))
    return atoi(getenv("A4"));
  return dimension == 3 ? 2 : 4;
}

struct Plan {
  std::vector<Change> changes;
  /// All ranks' cells after the changes, without those that keep neighbours within one level.
  double n_cells = 0;
};

/// Every call is collective. No plan depends on the number of ranks.
class ChangePlanner {
public:
  /// `verdicts` may be empty. No cell gets a level beyond `deepest`.
  ChangePlanner(const Mesh& mesh, const Neighbourhood& neighbourhood, Verdicts verdicts,
                std::vector<int> least_levels, int deepest, bool may_join);

  Plan all() const { return plan(0, margin_cells(mesh_.dimension())); }
  /// Grants the most urgent wishes that `n_cells` allow. To that end it takes cells from the rest.
  Plan within(double n_cells) const;

private:
  /// Grants only the wishes that are more urgent than `bar`.
  Plan plan(double bar, int margin) const;
  /// Sets the levels that the bad cells want for themselves and for their surroundings.
  void raise_around(std::vector<double> heights, int margin, std::vector<int>& levels) const;
  /// Of each cell: whether it and its siblings can be joined, whatever else changes.
  std::vector<bool> can_join(const std::vector<int>& wanted) const;

  const Mesh& mesh_;
  const Neighbourhood& neighbourhood_;
  Verdicts verdicts_;
  std::vector<int> least_levels_;
  int deepest_;
  bool may_join_;
  std::vector<int> levels_;        ///< with other ranks' cells
  std::vector<int> finest_nearby_; ///< among the cells that share an edge
};

} // namespace nsfr
