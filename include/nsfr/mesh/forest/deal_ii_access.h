// The deal.II objects behind a Mesh. `dim` must be the mesh's dimension.
#pragma once

#include "nsfr/mesh/forest/mesh.h"

namespace dealii {
template <int dim, int spacedim>
class DoFHandler;
template <int dim, int spacedim>
class Mapping;
} // namespace dealii

namespace nsfr {

/// Its triangulation is a distributed one in 2D and 3D, and a shared one in 1D.
template <int dim>
const dealii::DoFHandler<dim, dim>& dof_handler_of(const Mesh& mesh);

template <int dim>
const dealii::Mapping<dim, dim>& mapping_of(const Mesh& mesh);

} // namespace nsfr
