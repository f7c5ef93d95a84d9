// Steps from a cell through its faces, periodic ones too.
#pragma once

#include <optional>

#include "mesh/forest/cell_shapes.h"
#include "mesh/forest/periodic_seams.h"

namespace nsfr {

template <int dim>
class FaceWalker {
public:
  using CellIterator = typename dealii::Triangulation<dim>::cell_iterator;

  explicit FaceWalker(const PeriodicSeams<dim>& seams) : seams_(seams) {}

  /// Nothing at a boundary.
  std::optional<Across<dim>> across(const CellIterator& cell, int face) const {
    if (cell->at_boundary(face)) {
      if (cell->face(face)->boundary_id() != periodic_boundary_id)
        return std::nullopt;
      return seams_.across(cell, face);
    }
    const CellIterator other = cell->neighbor(face);
    if constexpr (dim == 1)
      return Across<dim>{other, face ^ 1, 0};
    // Children are turned as their parents are.
    const CellIterator own = other->level() < cell->level() ? cell->parent() : cell;
    const int other_face = own->neighbor_of_neighbor(face);
    return Across<dim>{other, other_face, inner_orientation(own, face, other, other_face)};
  }

  /// For a cell of this rank.
  Ties ties_of(const CellIterator& cell) const {
    Ties ties;
    constexpr int last_corner = (1 << (dim - 1)) - 1;
    for (int face = 0; dim > 1 && face < 2 * dim; ++face) {
      if (const auto link = across(cell, face); link && link->cell->level() < cell->level())
        ties.set(part_between(dim, corner_of_face(face, 0), corner_of_face(face, last_corner)));
      for (int edge = 0; dim == 3 && edge < 4; ++edge) {
        const std::array ends{corner_of_face(face, edge < 2 ? 0 : 3),
                              corner_of_face(face, 1 + edge % 2)};
        if (meets_coarser(cell, face, ends))
          ties.set(part_between(dim, ends[0], ends[1]));
      }
    }
    return ties;
  }

private:
  /// The one that makes the faces' shared vertices meet.
  static int inner_orientation(const CellIterator& cell, int face, const CellIterator& other,
                               int other_face) {
    const auto meet = [&](int orientation, int corner) {
      return cell->vertex_index(corner_of_face(face, corner)) ==
             other->vertex_index(Across<dim>{other, other_face, orientation}.corner(corner));
    };
    int orientation = 0;
    while (orientation < n_orientations && !(meet(orientation, 0) && meet(orientation, 1)))
      ++orientation;
    if (orientation == n_orientations)
      throw std::logic_error("two cells that share a face differ by more than one level");
    return orientation;
  }

  /// Goes around the edge between two corners, first through `face`.
  bool meets_coarser(const CellIterator& cell, int face, std::array<int, 2> ends) const {
    const int first_face = face;
    for (auto link = across(cell, face); link; link = across(link->cell, face)) {
      if (link->cell->level() < cell->level())
        return true;
      for (int& end : ends)
        end = link->corner(place_on_face(face, end));
      const int along = (ends[0] ^ ends[1]) / 2;
      const int direction = 3 - along - link->face / 2;
      face = 2 * direction + (ends[0] >> direction & 1);
      if (link->cell == cell && face == first_face)
        break;
    }
    return false;
  }

  const PeriodicSeams<dim>& seams_;
};

} // namespace nsfr
