#include "mesh/forest/partition.h"

#include <deal.II/distributed/shared_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/grid/tria_iterator.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <tuple>

#include "nsfr/base/error.h"

namespace nsfr {
namespace {

template <int dim>
using TriangulationPointer = std::unique_ptr<dealii::Triangulation<dim>>;

template <int dim>
void create_and_refine(const CoarseMesh& mesh, dealii::Triangulation<dim>& triangulation) {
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
  triangulation.refine_global(mesh.levels);
}

// Each group of `dim` bits of an index along the curve picks a child.
template <int dim>
auto cell_on_curve(const dealii::Triangulation<dim>& triangulation,
                   const std::vector<int>& coarse_along_curve, int levels, std::uint64_t index) {
  typename dealii::Triangulation<dim>::cell_iterator cell(
      &triangulation, 0, coarse_along_curve[index >> (dim * levels)]);
  for (int level = levels - 1; level >= 0; --level)
    cell = cell->child(index >> (dim * level) & ((1U << dim) - 1));
  return cell;
}

template <int dim>
std::vector<CellHandle> find_handles(const dealii::Triangulation<dim>& triangulation,
                                     const std::vector<int>& coarse_along_curve, int levels,
                                     std::uint64_t first, std::uint64_t end) {
  std::vector<CellHandle> handles;
  handles.reserve(end - first);
  for (std::uint64_t index = first; index < end; ++index) {
    const auto cell = cell_on_curve(triangulation, coarse_along_curve, levels, index);
    if (!cell->is_locally_owned())
      throw std::logic_error("deal.II's partition does not follow the space-filling curve");
    handles.push_back({cell->level(), cell->index()});
  }
  return handles;
}

} // namespace

struct Partition::Triangulations {
  std::tuple<TriangulationPointer<1>, TriangulationPointer<2>, TriangulationPointer<3>> of_dim;
};

template <int dim>
void Partition::distribute(const CoarseMesh& mesh, const Communicator& communicator) {
  auto forest =
      std::make_unique<dealii::parallel::distributed::Triangulation<dim>>(communicator.handle());
  create_and_refine(mesh, *forest);
  const auto& order = forest->get_p4est_tree_to_coarse_cell_permutation();
  coarse_along_curve_.assign(order.begin(), order.end());
  std::copy_n(forest->get_p4est()->global_first_quadrant, first_of_rank_.size(),
              first_of_rank_.begin());
  handles_ = find_handles(*forest, coarse_along_curve_, levels_, first_of_rank_[rank_],
                          first_of_rank_[rank_ + 1]);
  std::get<dim - 1>(triangulations_->of_dim) = std::move(forest);
}

// p4est has no 1D, so every rank holds the whole line and owns one block of it.
void Partition::distribute_line(const CoarseMesh& mesh, const Communicator& communicator) {
  coarse_along_curve_.resize(mesh.links.size());
  std::iota(coarse_along_curve_.begin(), coarse_along_curve_.end(), 0);
  std::stable_sort(coarse_along_curve_.begin(), coarse_along_curve_.end(), [&](int a, int b) {
    return mesh.vertices[mesh.cell_vertices[a][0]] < mesh.vertices[mesh.cell_vertices[b][0]];
  });
  const std::uint64_t n_cells = mesh.links.size() << levels_;
  const int n_ranks = communicator.size();
  for (int rank = 0; rank <= n_ranks; ++rank)
    first_of_rank_[rank] = (n_cells * rank + n_ranks - 1) / n_ranks;

  using Line = dealii::parallel::shared::Triangulation<1>;
  auto line = std::make_unique<Line>(communicator.handle(), Line::none, false,
                                     Line::partition_custom_signal);
  const auto assign_blocks = [&] {
    if (line->n_active_cells() < n_cells)
      return;
    for (int rank = 0; rank < n_ranks; ++rank)
      for (std::uint64_t index = first_of_rank_[rank]; index < first_of_rank_[rank + 1]; ++index)
        cell_on_curve(*line, coarse_along_curve_, levels_, index)->set_subdomain_id(rank);
  };
  const boost::signals2::scoped_connection created = line->signals.create.connect(assign_blocks);
  const boost::signals2::scoped_connection refined =
      line->signals.post_refinement.connect(assign_blocks);
  create_and_refine(mesh, *line);
  handles_ = find_handles(*line, coarse_along_curve_, levels_, first_of_rank_[rank_],
                          first_of_rank_[rank_ + 1]);
  std::get<0>(triangulations_->of_dim) = std::move(line);
}

Partition::Partition(const CoarseMesh& mesh, const Communicator& communicator)
    : dimension_(mesh.dimension),
      levels_(mesh.levels),
      rank_(communicator.rank()),
      triangulations_(std::make_unique<Triangulations>()),
      curve_index_of_coarse_(mesh.links.size()),
      first_of_rank_(communicator.size() + 1) {
  if (dimension_ == 1)
    distribute_line(mesh, communicator);
  else if (dimension_ == 2)
    distribute<2>(mesh, communicator);
  else
    distribute<3>(mesh, communicator);
  for (std::size_t index = 0; index < coarse_along_curve_.size(); ++index)
    curve_index_of_coarse_[coarse_along_curve_[index]] = static_cast<int>(index);
}

Partition::~Partition() = default;

FineCell Partition::owned_cell(std::size_t index) const {
  const std::uint64_t on_curve = first_of_rank_[rank_] + index;
  FineCell cell{coarse_along_curve_[on_curve >> (dimension_ * levels_)], {}};
  for (int level = 0; level < levels_; ++level)
    for (int d = 0; d < dimension_; ++d)
      cell.position[d] |= (on_curve >> (dimension_ * level + d) & 1) << level;
  return cell;
}

int Partition::owner(const FineCell& cell) const {
  std::uint64_t on_curve = curve_index_of_coarse_[cell.coarse];
  on_curve <<= dimension_ * levels_;
  for (int level = 0; level < levels_; ++level)
    for (int d = 0; d < dimension_; ++d)
      on_curve |= (cell.position[d] >> level & 1) << (dimension_ * level + d);
  const auto next = std::upper_bound(first_of_rank_.begin(), first_of_rank_.end(), on_curve);
  return static_cast<int>(next - first_of_rank_.begin()) - 1;
}

template <int dim>
const dealii::Triangulation<dim, dim>& Partition::triangulation() const {
  if (dim != dimension_)
    throw std::logic_error("the mesh has another dimension than the triangulation asked for");
  return *std::get<dim - 1>(triangulations_->of_dim);
}

template const dealii::Triangulation<1, 1>& Partition::triangulation<1>() const;
template const dealii::Triangulation<2, 2>& Partition::triangulation<2>() const;
template const dealii::Triangulation<3, 3>& Partition::triangulation<3>() const;

} // namespace nsfr
