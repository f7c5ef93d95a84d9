// Makes deal.II's triangulation of a coarse mesh, and walks it along its space-filling curve.
#pragma once

#include <deal.II/distributed/shared_tria.h>
#include <deal.II/distributed/tria.h>

#include <algorithm>
#include <numeric>

#include "mesh/forest/periodic_seams.h"
#include "nsfr/base/communicator.h"

namespace nsfr {

/// The curve visits the coarse cells one by one, and within each the children in their order. Every
/// rank owns one stretch of it.
template <int dim>
class PartitionedTriangulation {
public:
  using CellIterator = typename dealii::Triangulation<dim>::cell_iterator;

  /// Collective. Throws an InputFault on every rank if deal.II refuses the cells.
  PartitionedTriangulation(const CoarseMesh& mesh, const Communicator& communicator) {
    if constexpr (dim == 1) {
      share_line(mesh, communicator);
    } else {
      auto forest = std::make_unique<dealii::parallel::distributed::Triangulation<dim>>(
          communicator.handle());
      create(mesh, *forest);
      const auto& order = forest->get_p4est_tree_to_coarse_cell_permutation();
      coarse_along_curve_.assign(order.begin(), order.end());
      triangulation_ = std::move(forest);
    }
  }

  const dealii::Triangulation<dim>& get() const { return *triangulation_; }
  const PeriodicSeams<dim>& seams() const { return seams_; }

  /// Calls `visit(cell, where it lies in its coarse cell)` for each active cell that this rank
  /// holds, those of other ranks included.
  template <typename Visit>
  void walk(const Visit& visit) const {
    for (const int coarse : coarse_along_curve_)
      descend(CellIterator(triangulation_.get(), 0, coarse), {coarse, {}}, visit);
  }

private:
  template <typename Visit>
  static void descend(const CellIterator& cell, const FineCell& place, const Visit& visit) {
    if (cell->is_active())
      return visit(cell, place);
    for (unsigned child = 0; child < cell->n_children(); ++child) {
      FineCell within = place;
      for (int d = 0; d < dim; ++d)
        within.position[d] = 2 * place.position[d] + (child >> d & 1);
      descend(cell->child(child), within, visit);
    }
  }

  void create(const CoarseMesh& mesh, dealii::Triangulation<dim>& triangulation) {
    std::vector<dealii::Point<dim>> vertices(mesh.vertices.size());
    for (std::size_t v = 0; v < vertices.size(); ++v)
      for (int d = 0; d < dim; ++d)
        vertices[v][d] = mesh.vertices[v][d];
    std::vector<dealii::CellData<dim>> cells(mesh.cell_vertices.size());
    for (std::size_t c = 0; c < cells.size(); ++c)
      std::copy_n(mesh.cell_vertices[c].begin(), 1 << dim, cells[c].vertices.begin());
    try {
      triangulation.create_triangulation(vertices, cells, {});
    } catch (const dealii::ExceptionBase&) {
      // Every rank has the same cells, so all get here.
      throw InputFault({}, "a cell is so curved or so thin that its corners enclose no volume",
                       "Use more cells where the mesh bends most");
    }

    for (const CellIterator& cell : triangulation.cell_iterators_on_level(0))
      for (int face = 0; face < 2 * dim; ++face)
        if (const FaceLink& link = mesh.links[cell->index()][face]; cell->at_boundary(face))
          cell->face(face)->set_boundary_id(link.periodic ? periodic_boundary_id : link.boundary);
    seams_.join(mesh, triangulation);
    triangulation.refine_global(mesh.levels);
  }

  /// p4est has no 1D, so every rank holds the whole line and owns one block of it.
  void share_line(const CoarseMesh& mesh, const Communicator& communicator) {
    coarse_along_curve_.resize(mesh.links.size());
    std::iota(coarse_along_curve_.begin(), coarse_along_curve_.end(), 0);
    std::stable_sort(coarse_along_curve_.begin(), coarse_along_curve_.end(), [&](int a, int b) {
      return mesh.vertices[mesh.cell_vertices[a][0]] < mesh.vertices[mesh.cell_vertices[b][0]];
    });

    // Without artificial cells, since deal.II would count a periodic neighbour among those.
    using Line = dealii::parallel::shared::Triangulation<dim>;
    triangulation_ = std::make_unique<Line>(communicator.handle(), Line::none, false,
                                            Line::partition_custom_signal);
    const auto assign_blocks = [this, n_ranks = communicator.size()] {
      const std::uint64_t n_cells = triangulation_->n_active_cells();
      std::uint64_t index = 0;
      walk([&](const CellIterator& cell, const FineCell& /*place*/) {
        cell->set_subdomain_id(index++ * n_ranks / n_cells);
      });
    };
    triangulation_->signals.create.connect(assign_blocks);
    triangulation_->signals.post_refinement.connect(assign_blocks);
    create(mesh, *triangulation_);
  }

  std::unique_ptr<dealii::Triangulation<dim>> triangulation_;
  std::vector<int> coarse_along_curve_;
  PeriodicSeams<dim> seams_;
};

} // namespace nsfr
