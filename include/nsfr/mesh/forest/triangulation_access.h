// The deal.II triangulation behind a Mesh, for code that works through a DoFHandler.
#pragma once

#include <vector>

#include "nsfr/mesh/forest/mesh.h"

namespace dealii {
template <int dim, int spacedim>
class Triangulation;
}

namespace nsfr {

struct CellHandle {
  int level = 0;
  int index = 0;
};

/// A distributed triangulation in 2D and 3D, a shared one in 1D; `dim` must be the mesh's.
/// Its locally owned cells are Mesh::cells(), in the same local frame. It has no periodic faces,
/// and its vertices are not the true geometry: take that from Mesh::points().
template <int dim>
const dealii::Triangulation<dim, dim>& triangulation(const Mesh& mesh);

/// Where each of Mesh::cells() is in the triangulation.
const std::vector<CellHandle>& cell_handles(const Mesh& mesh);

} // namespace nsfr
