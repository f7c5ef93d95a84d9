// Which rank owns which cell. deal.II holds the triangulation and decides.
#pragma once

#include <memory>
#include <vector>

#include "nsfr/base/communicator.h"
#include "nsfr/mesh/cells/mesh_source.h"
#include "nsfr/mesh/forest/triangulation_access.h"

namespace nsfr {

/// A space-filling curve visits the coarse cells one by one, and the cells within each in Morton
/// order. Every rank owns one stretch of it.
class Partition {
public:
  /// Collective. Throws an InputFault on every rank if deal.II refuses the cells.
  Partition(const CoarseMesh& mesh, const Communicator& communicator);
  ~Partition();
  Partition(const Partition&) = delete;
  Partition& operator=(const Partition&) = delete;

  std::size_t n_owned() const { return handles_.size(); }
  FineCell owned_cell(std::size_t index) const;
  int owner(const FineCell& cell) const;

  const std::vector<CellHandle>& handles() const { return handles_; }
  template <int dim>
  const dealii::Triangulation<dim, dim>& triangulation() const;

private:
  struct Triangulations;

  template <int dim>
  void distribute(const CoarseMesh& mesh, const Communicator& communicator);
  void distribute_line(const CoarseMesh& mesh, const Communicator& communicator);

  int dimension_;
  int levels_;
  int rank_;
  std::unique_ptr<Triangulations> triangulations_;
  std::vector<int> coarse_along_curve_;
  std::vector<int> curve_index_of_coarse_;
  std::vector<std::uint64_t> first_of_rank_; ///< along the curve; then the number of cells
  std::vector<CellHandle> handles_;
};

} // namespace nsfr
