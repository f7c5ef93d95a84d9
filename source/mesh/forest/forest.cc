// A Mesh as deal.II holds it: one triangulation, one DoFHandler and one Mapping for the whole run.
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_system.h>

#include <mutex>

#include "mesh/forest/cell_mapping.h"
#include "mesh/forest/cell_reader.h"
#include "mesh/forest/mapping_checks.h"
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
        reader_(triangulation_, settings_, levels_),
        shapes_(settings_, element.degree),
        dofs_(triangulation_.get()),
        mapping_(element.degree, [this](const CellIterator& cell) { return shape_of(cell); }) {
    read_cells();
    communicator_.fail_together([&] { check_mapping(); });
    number_unknowns();
  }

  bool change(const std::vector<Change>& changes) override {
    if (!communicator_.any(changes != std::vector(changes.size(), Change::none)))
      return false;
    const std::uint64_t n_before = n_cells();
    const bool halves = communicator_.any(
        std::find(changes.begin(), changes.end(), Change::halve) != changes.end());
    triangulation_.change(by_active_index(changes));
    read_cells();
    return halves || n_cells() != n_before;
  }

  void repartition(const std::vector<unsigned>& costs) override {
    if (communicator_.size() == 1)
      return;
    triangulation_.repartition(by_active_index(costs));
    read_cells();
  }

  void update_for_users() override {
    if (!is_numbered_)
      number_unknowns();
  }

  int dimension() const override { return dim; }
  const Communicator& communicator() const override { return communicator_; }
  const MeshSettings& settings() const override { return settings_; }
  const Element& element() const override { return element_; }
  std::uint64_t n_cells() const override { return triangulation_.get().n_global_active_cells(); }
  const std::vector<Cell>& cells() const override { return reader_.cells; }
  const std::vector<HangingFace>& hanging_faces() const override { return reader_.hanging_faces; }
  const std::vector<Boundary>& boundaries() const override { return boundaries_; }

  std::vector<Point> shape(int cell) const override {
    return shapes_.of(cells()[cell].id, reader_.ties(cell));
  }
  std::vector<Point> free_shape(CellId cell) const override { return shapes_.of(cell); }
  std::vector<std::uint64_t> unknowns(int cell) const override {
    const dealii::FiniteElement<dim>& fe = dofs_.get_fe();
    std::vector<dealii::types::global_dof_index> indices(fe.n_dofs_per_cell());
    with_unknowns(reader_.owned(cell))->get_dof_indices(indices);
    std::vector<std::uint64_t> by_node(indices.size());
    for (unsigned i = 0; i < indices.size(); ++i) {
      const auto [component, node] = fe.system_to_component_index(i);
      by_node[node * fe.n_components() + component] = indices[i];
    }
    return by_node;
  }

  Origin origin(CellId cell) const override {
    return settings_.mapping.empty() ? settings_.source->origin(settings_.tree().root(cell))
                                     : settings_.mapping.origin();
  }
  std::string describe(CellId cell) const override {
    const CellTree tree = settings_.tree();
    return (tree.is_root(cell) ? "" : "a part of ") + settings_.source->describe(tree.root(cell));
  }

  const dealii::DoFHandler<dim>& dof_handler() const { return dofs_; }
  const dealii::Mapping<dim>& mapping() const { return mapping_; }

private:
  typename dealii::DoFHandler<dim>::cell_iterator with_unknowns(const CellIterator& cell) const {
    return {&triangulation_.get(), cell->level(), cell->index(), &dofs_};
  }

  template <typename Value>
  std::vector<double> by_active_index(const std::vector<Value>& of_cells) const {
    std::vector<double> values(triangulation_.get().n_active_cells());
    for (std::size_t cell = 0; cell < of_cells.size(); ++cell)
      values[reader_.owned(cell)->active_cell_index()] = static_cast<double>(of_cells[cell]);
    return values;
  }

  bool has_shape(const CellIterator& cell) const {
    return cell->is_active() && cell->level() >= levels_;
  }
  std::vector<Point> shape_of(const CellIterator& cell) {
    if (!has_shape(cell))
      return {};
    // deal.II may ask from several threads, and formulas share their workspace.
    const std::lock_guard lock(formula_mutex_);
    const CellAddress address = reader_.address(cell);
    return shapes_.of(address.cell, reader_.ties(address.index));
  }

  void read_cells() {
    is_numbered_ = false;
    communicator_.fail_together([&] { reader_.read(shapes_.needs_ties()); });
  }

  void check_mapping() const {
    for (std::size_t cell = 0; !settings_.mapping.empty() && cell < cells().size(); ++cell) {
      check_mapping_is_finite(settings_, cells()[cell].id);
      for (int face = 0; face < 2 * dim; ++face)
        if (cells()[cell].neighbours[face].boundary < 0 && reader_.owned(cell)->at_boundary(face))
          check_mapping_is_periodic(settings_, cells()[cell], face);
    }
  }

  void number_unknowns() {
    dofs_.distribute_dofs(make_element<dim>(element_));
    communicator_.fail_together([&] {
      std::vector<bool> placed(triangulation_.get().n_vertices());
      triangulation_.walk(-1, [&](const CellIterator& cell, const FineCell& place) {
        place_vertices(cell, place, placed);
      });
    });
    is_numbered_ = true;
  }

  /// The coarse vertices only stood in for the true ones, since deal.II's checks of a new mesh lose
  /// small cells to rounding. A cell above the roots has the corners of the roots in its corners.
  void place_vertices(const CellIterator& cell, const FineCell& place, std::vector<bool>& placed) {
    const int finer = std::max(levels_ - cell->level(), 0);
    std::vector<Point> corners;
    for (unsigned v = 0; v < cell->n_vertices(); ++v) {
      if (placed[cell->vertex_index(v)])
        continue;
      FineCell in_corner = place;
      for (int d = 0; d < dim; ++d)
        in_corner.position[d] = ((place.position[d] + (v >> d & 1)) << finer) - (v >> d & 1);
      if (corners.empty() || finer > 0)
        corners = settings_.points(
            has_shape(cell) ? reader_.address(cell).cell : settings_.source->id(in_corner, levels_),
            {-1, 1});
      for (int d = 0; d < dim; ++d)
        cell->vertex(v)[d] = corners[v][d];
      placed[cell->vertex_index(v)] = true;
    }
  }

  MeshSettings settings_;
  Element element_;
  Communicator communicator_;
  int levels_;
  std::vector<Boundary> boundaries_;
  PartitionedTriangulation<dim> triangulation_;
  CellReader<dim> reader_;
  CellShapes shapes_;
  dealii::DoFHandler<dim> dofs_;
  bool is_numbered_ = false;
  std::mutex formula_mutex_;
  CellMapping<dim> mapping_;
};

void require_countable_unknowns(const MeshSettings& settings, const Element& element) {
  const double count =
      settings.n_cells() * power(element.degree + 1, settings.dimension) * element.n_components;
  const double most = most_unknowns();
  if (count >= most)
    throw input_error(settings.size_origin,
                      "the case has " + shortest_text(count) +
                          " unknowns, and this deal.II counts only to " + shortest_text(most - 1),
                      "Use fewer cells, or a deal.II built with -DDEAL_II_WITH_64BIT_INDICES=ON");
}

} // namespace

double most_unknowns() {
  return static_cast<double>(dealii::numbers::invalid_dof_index);
}

std::vector<CellId> ids_of(const Mesh& mesh) {
  std::vector<CellId> ids;
  ids.reserve(mesh.cells().size());
  for (const Cell& cell : mesh.cells())
    ids.push_back(cell.id);
  return ids;
}

std::unique_ptr<Mesh> make_mesh(const MeshSettings& settings, const Element& element,
                                const Communicator& communicator) {
  require_countable_unknowns(settings, element);
  CoarseMesh coarse;
  // One rank alone may take a single coarse cell, which p4est would balance in a way of its own.
  const int n_ranks = std::max(communicator.size(), settings.adapts ? 2 : 1);
  communicator.fail_together(
      [&] { coarse = settings.source->coarse_mesh(settings.source->levels(n_ranks)); });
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
