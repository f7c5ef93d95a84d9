// A Mesh as deal.II holds it: one triangulation, one DoFHandler and one Mapping for the whole run.
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_system.h>

#include <mutex>

#include "mesh/forest/cell_mapping.h"
#include "mesh/forest/mapping_checks.h"
#include "mesh/forest/triangulation.h"
#include "nsfr/base/text.h"
#include "nsfr/mesh/forest/deal_ii_access.h"

namespace nsfr {
namespace {

template <int dim>
dealii::FESystem<dim> make_element(const Element& element) {
  const unsigned n_components = element.n_components;
  if (element.nodes == Quadrature::lobatto)
    return {dealii::FE_DGQ<dim>(element.degree), n_components};
  return {dealii::FE_DGQArbitraryNodes<dim>(dealii::QGauss<1>(element.degree + 1)), n_components};
}

template <int dim>
class Forest final : public Mesh {
  using CellIterator = typename dealii::Triangulation<dim>::cell_iterator;

public:
  Forest(MeshSettings settings, const CoarseMesh& coarse, const Element& element,
         const Communicator& communicator)
      : settings_(std::move(settings)),
        element_(element),
        communicator_(communicator),
        levels_(coarse.levels),
        boundaries_(settings_.boundaries()),
        triangulation_(coarse, communicator),
        dofs_(triangulation_.get()),
        mapping_(element.degree,
                 [this](const CellIterator& cell, const std::vector<double>& nodes) {
                   // deal.II may ask from several threads, and formulas share their workspace.
                   const std::lock_guard lock(formula_mutex_);
                   return cell->level() == levels_ ? settings_.points(id_of(cell), nodes)
                                                   : std::vector<Point>();
                 }) {
    refresh();
  }

  void refresh() override {
    dofs_.distribute_dofs(make_element<dim>(element_));
    communicator_.fail_together([&] {
      find_cells();
      for (std::size_t cell = 0; cell < cells_.size(); ++cell)
        read_neighbours(owned_cell(cell), cells_[cell]);
    });
  }

  int dimension() const override { return dim; }
  const Communicator& communicator() const override { return communicator_; }
  const MeshSettings& settings() const override { return settings_; }
  const Element& element() const override { return element_; }
  std::uint64_t n_cells() const override { return triangulation_.get().n_global_active_cells(); }
  const std::vector<Cell>& cells() const override { return cells_; }
  const std::vector<Boundary>& boundaries() const override { return boundaries_; }

  std::vector<Point> shape(int cell) const override {
    return mapping_.support_points(owned_cell(cell));
  }
  std::vector<std::uint64_t> unknowns(int cell) const override {
    const dealii::FiniteElement<dim>& fe = dofs_.get_fe();
    std::vector<dealii::types::global_dof_index> indices(fe.n_dofs_per_cell());
    owned_cell(cell)->get_dof_indices(indices);
    std::vector<std::uint64_t> by_node(indices.size());
    for (unsigned i = 0; i < indices.size(); ++i) {
      const auto [component, node] = fe.system_to_component_index(i);
      by_node[node * fe.n_components() + component] = indices[i];
    }
    return by_node;
  }

  Origin origin(CellId cell) const override {
    return settings_.mapping.empty() ? settings_.source->origin(cell) : settings_.mapping.origin();
  }
  std::string describe(CellId cell) const override { return settings_.source->describe(cell); }

  const dealii::DoFHandler<dim>& dof_handler() const { return dofs_; }
  const dealii::Mapping<dim>& mapping() const { return mapping_; }

private:
  CellId id_of(const CellIterator& cell) const { return ids_[cell->active_cell_index()]; }
  typename dealii::DoFHandler<dim>::cell_iterator owned_cell(std::size_t cell) const {
    return {&triangulation_.get(), owned_[cell].first, owned_[cell].second, &dofs_};
  }

  void find_cells() {
    ids_.assign(triangulation_.get().n_active_cells(), 0);
    owned_.clear();
    std::vector<bool> placed(triangulation_.get().n_vertices());
    triangulation_.walk([&](const CellIterator& cell, const FineCell& place) {
      if (cell->level() == levels_)
        ids_[cell->active_cell_index()] = settings_.source->id(place, levels_);
      if (cell->is_locally_owned())
        owned_.emplace_back(cell->level(), cell->index());
      place_vertices(cell, place, placed);
    });
    cells_.assign(owned_.size(), {});
  }

  /// The coarse vertices only stood in for the true ones, since deal.II's checks of a new mesh lose
  /// small cells to rounding. A coarser cell's corner is that of the finest cell in that corner.
  void place_vertices(const CellIterator& cell, const FineCell& place, std::vector<bool>& placed) {
    const int finer = levels_ - cell->level();
    std::vector<Point> corners;
    for (unsigned v = 0; v < cell->n_vertices(); ++v) {
      if (placed[cell->vertex_index(v)])
        continue;
      FineCell in_corner = place;
      for (int d = 0; d < dim; ++d)
        in_corner.position[d] = ((place.position[d] + (v >> d & 1)) << finer) - (v >> d & 1);
      if (corners.empty() || finer > 0)
        corners = settings_.points(settings_.source->id(in_corner, levels_), {-1, 1});
      for (int d = 0; d < dim; ++d)
        cell->vertex(v)[d] = corners[v][d];
      placed[cell->vertex_index(v)] = true;
    }
  }

  void read_neighbours(const CellIterator& cell, Cell& result) const {
    const bool mapped = !settings_.mapping.empty();
    result.id = id_of(cell);
    if (mapped)
      check_mapping_is_finite(settings_, result.id);
    for (int face = 0; face < 2 * dim; ++face) {
      Neighbour& neighbour = result.neighbours[face];
      const bool is_inner = !cell->at_boundary(face);
      if (!is_inner && !cell->has_periodic_neighbor(face)) {
        neighbour.boundary = static_cast<int>(cell->face(face)->boundary_id());
        continue;
      }
      const CellIterator other = is_inner ? cell->neighbor(face) : cell->periodic_neighbor(face);
      if (other->level() != cell->level() || !other->is_active() || other->is_artificial())
        throw std::logic_error("deal.II does not know the neighbour of " + describe(result.id));
      neighbour.cell = id_of(other);
      neighbour.rank = static_cast<int>(other->subdomain_id());
      neighbour.face =
          is_inner ? cell->neighbor_face_no(face) : cell->periodic_neighbor_face_no(face);
      neighbour.orientation = is_inner ? inner_orientation(cell, face, other, neighbour.face)
                                       : triangulation_.seams().orientation(cell, face);
      if (!is_inner)
        check_partners(cell, face, other, neighbour);
      if (!is_inner && mapped)
        check_mapping_is_periodic(settings_, result, face);
    }
  }

  /// The one that makes the faces' shared vertices meet.
  static int inner_orientation(const CellIterator& cell, int face, const CellIterator& other,
                               int other_face) {
    const auto meet = [&](int orientation, int corner) {
      return cell->vertex_index(corner_of_face(face, corner)) ==
             other->vertex_index(
                 corner_of_face(other_face, neighbour_face_node(dim, 2, orientation, corner)));
    };
    int orientation = 0;
    while (dim > 1 && !(meet(orientation, 0) && meet(orientation, 1)))
      ++orientation;
    return orientation;
  }

  /// deal.II has changed its code for orientations more than once. A release that we have not seen
  /// must not pair the wrong children in silence.
  void check_partners(CellIterator cell, int face, CellIterator other,
                      const Neighbour& neighbour) const {
    for (; cell->level() > 0; cell = cell->parent(), other = other->parent())
      for (int corner = 0; corner < 1 << (dim - 1); ++corner) {
        const int partner = neighbour_face_node(dim, 2, neighbour.orientation, corner);
        if (cell->parent()->child(corner_of_face(face, corner)) == cell &&
            other->parent()->child(corner_of_face(neighbour.face, partner)) != other)
          throw std::logic_error("deal.II has paired the wrong periodic faces at " +
                                 describe(neighbour.cell));
      }
  }

  MeshSettings settings_;
  Element element_;
  Communicator communicator_;
  int levels_;
  std::vector<Boundary> boundaries_;
  PartitionedTriangulation<dim> triangulation_;
  dealii::DoFHandler<dim> dofs_;
  std::mutex formula_mutex_;
  CellMapping<dim> mapping_;

  std::vector<CellId> ids_;                ///< by active cell index
  std::vector<std::pair<int, int>> owned_; ///< the level and index of each of cells_
  std::vector<Cell> cells_;
};

void require_countable_unknowns(const MeshSettings& settings, const Element& element) {
  const double count =
      settings.n_cells() * power(element.degree + 1, settings.dimension) * element.n_components;
  const auto most = static_cast<double>(dealii::numbers::invalid_dof_index);
  if (count >= most)
    throw input_error(settings.size_origin,
                      "the case has " + shortest_text(count) +
                          " unknowns, and this deal.II counts only to " + shortest_text(most - 1),
                      "Use fewer cells, or a deal.II built with -DDEAL_II_WITH_64BIT_INDICES=ON");
}

} // namespace

std::unique_ptr<Mesh> make_mesh(const MeshSettings& settings, const Element& element,
                                const Communicator& communicator) {
  require_countable_unknowns(settings, element);
  CoarseMesh coarse;
  communicator.fail_together(
      [&] { coarse = settings.source->coarse_mesh(settings.source->levels(communicator.size())); });
  try {
    if (settings.dimension == 1)
      return std::make_unique<Forest<1>>(settings, coarse, element, communicator);
    if (settings.dimension == 2)
      return std::make_unique<Forest<2>>(settings, coarse, element, communicator);
    return std::make_unique<Forest<3>>(settings, coarse, element, communicator);
  } catch (const InputFault& fault) {
    const Origin whole_file{settings.source->origin(0).file, 0, ""};
    throw input_error(whole_file, fault.complaint().cause, fault.complaint().remedy);
  }
}

template <int dim>
const dealii::DoFHandler<dim, dim>& dof_handler_of(const Mesh& mesh) {
  return dynamic_cast<const Forest<dim>&>(mesh).dof_handler();
}

template <int dim>
const dealii::Mapping<dim, dim>& mapping_of(const Mesh& mesh) {
  return dynamic_cast<const Forest<dim>&>(mesh).mapping();
}

template const dealii::DoFHandler<1, 1>& dof_handler_of<1>(const Mesh&);
template const dealii::DoFHandler<2, 2>& dof_handler_of<2>(const Mesh&);
template const dealii::DoFHandler<3, 3>& dof_handler_of<3>(const Mesh&);
template const dealii::Mapping<1, 1>& mapping_of<1>(const Mesh&);
template const dealii::Mapping<2, 2>& mapping_of<2>(const Mesh&);
template const dealii::Mapping<3, 3>& mapping_of<3>(const Mesh&);

} // namespace nsfr
