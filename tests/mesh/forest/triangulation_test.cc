// deal.II's view of the mesh must agree with ours, since the output goes through it.
#include <gmock/gmock.h> // before deal.II, whose Assert macro would break it

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/grid/tria.h>

#include "nsfr/mesh/forest/triangulation_access.h"
#include "support/box_mesh_file.h"
#include "support/mesh_checks.h"

namespace nsfr {
namespace {

// The triangulation is ours but for a shift, if the cells are straight and a box's have width 1.
template <int dim>
void expect_same_cells_and_frames(const Mesh& mesh) {
  const dealii::Triangulation<dim>& cells = triangulation<dim>(mesh);
  ASSERT_EQ(cell_handles(mesh).size(), mesh.cells().size());
  std::optional<Point> shift;
  double furthest = 0;
  for (std::size_t index = 0; index < mesh.cells().size(); ++index) {
    const CellHandle handle = cell_handles(mesh)[index];
    const typename dealii::Triangulation<dim>::cell_iterator cell(&cells, handle.level,
                                                                  handle.index);
    const std::vector<Point> corners = mesh.points(mesh.cells()[index].id, {-1, 1});
    for (unsigned v = 0; v < corners.size(); ++v) {
      Point difference = corners[v];
      for (int d = 0; d < dim; ++d)
        difference[d] -= cell->vertex(v)[d];
      shift = shift.value_or(difference);
      furthest = std::max(furthest, norm(difference - *shift));
    }
  }
  EXPECT_LT(furthest, 1e-13);

  dealii::DoFHandler<dim> dofs(cells);
  dofs.distribute_dofs(dealii::FE_DGQ<dim>(1));
  EXPECT_EQ(dofs.n_dofs(), mesh.n_cells() << dim);
  EXPECT_EQ(dofs.n_locally_owned_dofs(), mesh.cells().size() << dim);
}

template <int dim>
void check_meshes() {
  expect_same_cells_and_frames<dim>(*mesh_from({"Cells=1", "Upper corner=1"}, dim));
  expect_same_cells_and_frames<dim>(*mesh_from({"Cells=3", "Upper corner=3"}, dim));
  BoxMeshFile box{dim, {4, 3, 3}};
  std::mt19937 random(3);
  box.shuffle = 4;
  box.symmetry = [&](int /*cell*/) { return random() % n_cell_symmetries(dim); };
  const TemporaryFile file(box.text());
  for (const std::string refinements : {"Refinements=0", "Refinements=2"})
    expect_same_cells_and_frames<dim>(*mesh_from({"File=" + file.path(), refinements}));
}

TEST(TriangulationParallel, HasOurCellsInOurFrames) {
  check_meshes<1>();
  check_meshes<2>();
  check_meshes<3>();
}

} // namespace
} // namespace nsfr
