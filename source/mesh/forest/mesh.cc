#include "nsfr/mesh/forest/mesh.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <sstream>

#include "mesh/forest/partition.h"
#include "nsfr/base/point.h"

namespace nsfr {
namespace {

class PartitionedMesh : public Mesh {
public:
  PartitionedMesh(MeshSettings settings, const CoarseMesh& coarse, const Communicator& communicator)
      : settings_(std::move(settings)),
        communicator_(communicator),
        boundaries_(settings_.boundaries()),
        partition_(coarse, communicator) {
    communicator.fail_together([&] {
      cells_.reserve(partition_.n_owned());
      for (std::size_t index = 0; index < partition_.n_owned(); ++index)
        add_cell(coarse, partition_.owned_cell(index));
    });
  }

  int dimension() const override { return settings_.dimension; }
  const Communicator& communicator() const override { return communicator_; }
  std::uint64_t n_cells() const override { return settings_.source->n_cells(); }
  const std::vector<Cell>& cells() const override { return cells_; }
  const std::vector<Boundary>& boundaries() const override { return boundaries_; }
  std::vector<Point> points(CellId cell, const std::vector<double>& nodes) const override {
    return settings_.points(cell, nodes);
  }
  Origin origin(CellId cell) const override {
    return settings_.mapping.empty() ? settings_.source->origin(cell) : settings_.mapping.origin();
  }
  std::string describe(CellId cell) const override { return settings_.source->describe(cell); }

  const Partition& partition() const { return partition_; }

private:
  void add_cell(const CoarseMesh& coarse, const FineCell& fine);
  void check_mapping_is_finite(CellId cell) const;
  void check_mapping_is_periodic(const Cell& cell, int face) const;

  MeshSettings settings_;
  Communicator communicator_;
  std::vector<Boundary> boundaries_;
  Partition partition_;
  std::vector<Cell> cells_;
};

void PartitionedMesh::add_cell(const CoarseMesh& coarse, const FineCell& fine) {
  const bool mapped = !settings_.mapping.empty();
  const std::uint64_t n = std::uint64_t{1} << coarse.levels;
  Cell& cell = cells_.emplace_back();
  cell.id = settings_.source->id(fine, coarse.levels);
  if (mapped)
    check_mapping_is_finite(cell.id);

  for (int face = 0; face < 2 * coarse.dimension; ++face) {
    Neighbour& neighbour = cell.neighbours[face];
    const FaceLink& link = coarse.links[fine.coarse][face];
    const bool upper = face % 2 == 1;
    const bool leaves_coarse_cell = fine.position[face / 2] == (upper ? n - 1 : 0);
    FineCell other = fine;
    if (!leaves_coarse_cell) {
      other.position[face / 2] += upper ? 1 : -1;
      neighbour.face = face ^ 1;
    } else if (link.cell >= 0) {
      other = {link.cell, position_across(coarse.dimension, n, fine.position, face, link.face,
                                          link.orientation)};
      neighbour.face = link.face;
      neighbour.orientation = link.orientation;
    } else {
      neighbour.boundary = link.boundary;
    }
    neighbour.cell = settings_.source->id(other, coarse.levels);
    neighbour.rank = partition_.owner(other);
    if (mapped && leaves_coarse_cell && link.periodic)
      check_mapping_is_periodic(cell, face);
  }
}

void PartitionedMesh::check_mapping_is_finite(CellId cell) const {
  const std::vector<double> corners{-1, 1};
  const std::vector<Point> mapped = points(cell, corners);
  for (std::size_t i = 0; i < mapped.size(); ++i)
    if (!is_finite(mapped[i]))
      throw input_error(origin(cell),
                        "the mapping is not finite at " +
                            nsfr::describe(settings_.source->points(cell, corners)[i], dimension()),
                        "Give formulas that are defined on the whole mesh");
}

// The two sides must have one shape, or a uniform flow would not stay uniform.
void PartitionedMesh::check_mapping_is_periodic(const Cell& cell, int face) const {
  const std::vector<double> nodes{-1, -0.3719, 0.3719, 1};
  const int n = static_cast<int>(nodes.size());
  const Neighbour& neighbour = cell.neighbours[face];
  const std::vector<Point> ours = points(cell.id, nodes);
  const std::vector<Point> theirs = points(neighbour.cell, nodes);
  const std::vector<int> our_face = nodes_of_face(dimension(), n, face);
  const std::vector<int> their_face = nodes_of_face(dimension(), n, neighbour.face);
  const auto shift = [&](int node) {
    return theirs[their_face[neighbour_face_node(dimension(), n, neighbour.orientation, node)]] -
           ours[our_face[node]];
  };

  const double cell_size = norm(ours.back() - ours.front());
  const double rounding =
      100 * std::numeric_limits<double>::epsilon() * (norm(ours[0]) + norm(theirs[0]));
  for (int node = 1; node < static_cast<int>(our_face.size()); ++node) {
    const double gap = norm(shift(node) - shift(0));
    if (gap > 1e-9 * cell_size + rounding) {
      std::ostringstream cause;
      cause << "after the mapping, the periodic face of " << describe(cell.id) << " at "
            << nsfr::describe(ours[our_face[node]], dimension())
            << " is no longer a translation of its partner: they differ by " << gap;
      throw input_error(origin(cell.id), cause.str(),
                        "Move both sides alike (rotational periodicity is not supported), or take "
                        "the pair out of Periodic");
    }
  }
}

const Partition& partition_of(const Mesh& mesh) {
  return dynamic_cast<const PartitionedMesh&>(mesh).partition();
}

} // namespace

std::unique_ptr<Mesh> make_mesh(const MeshSettings& settings, const Communicator& communicator) {
  CoarseMesh coarse;
  communicator.fail_together(
      [&] { coarse = settings.source->coarse_mesh(settings.source->levels(communicator.size())); });
  try {
    return std::make_unique<PartitionedMesh>(settings, coarse, communicator);
  } catch (const InputFault& fault) {
    const Origin whole_file{settings.source->origin(0).file, 0, ""};
    throw input_error(whole_file, fault.complaint().cause, fault.complaint().remedy);
  }
}

template <int dim>
const dealii::Triangulation<dim, dim>& triangulation(const Mesh& mesh) {
  return partition_of(mesh).triangulation<dim>();
}

template const dealii::Triangulation<1, 1>& triangulation<1>(const Mesh&);
template const dealii::Triangulation<2, 2>& triangulation<2>(const Mesh&);
template const dealii::Triangulation<3, 3>& triangulation<3>(const Mesh&);

const std::vector<CellHandle>& cell_handles(const Mesh& mesh) {
  return partition_of(mesh).handles();
}

} // namespace nsfr
