// The run's one Mapping: each cell is the polynomial of degree p through its Lobatto nodes.
#pragma once

#include <deal.II/fe/mapping_q.h>

#include <functional>

#include "nsfr/base/point.h"

namespace nsfr {

/// Computes a cell's nodes when they are asked for. deal.II's MappingQCache would store them for
/// every cell on every level, and so add a tenth to a run's memory.
template <int dim>
class CellMapping : public dealii::MappingQ<dim> {
public:
  using CellIterator = typename dealii::Triangulation<dim>::cell_iterator;
  /// The places of a cell's nodes, x fastest. Empty for a cell that is no cell of the mesh, which
  /// then has straight edges.
  using Geometry = std::function<std::vector<Point>(const CellIterator&)>;

  CellMapping(int degree, Geometry geometry)
      : dealii::MappingQ<dim>(degree), geometry_(std::move(geometry)) {}

  std::unique_ptr<dealii::Mapping<dim>> clone() const override {
    return std::make_unique<CellMapping>(*this);
  }

protected:
#if DEAL_II_VERSION_GTE(9, 8, 0)
  void compute_mapping_support_points(
      const CellIterator& cell,
      boost::container::small_vector<dealii::Point<dim>, 200>& points) const override {
    if (!fill_in_order(cell, points))
      dealii::MappingQ<dim>::compute_mapping_support_points(cell, points);
  }
#else
  std::vector<dealii::Point<dim>> compute_mapping_support_points(
      const CellIterator& cell) const override {
    std::vector<dealii::Point<dim>> points;
    return fill_in_order(cell, points)
               ? points
               : dealii::MappingQ<dim>::compute_mapping_support_points(cell);
  }
#endif

private:
  /// deal.II wants the vertices first, then the nodes of edges, faces and the inside.
  template <typename Points>
  bool fill_in_order(const CellIterator& cell, Points& points) const {
    const std::vector<Point> places = geometry_(cell);
    points.resize(places.size());
    for (std::size_t i = 0; i < places.size(); ++i)
      for (int d = 0; d < dim; ++d)
        points[this->renumber_lexicographic_to_hierarchic[i]][d] = places[i][d];
    return !places.empty();
  }

  Geometry geometry_;
};

} // namespace nsfr
