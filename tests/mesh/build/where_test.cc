// Boundaries that are named by a formula.
#include "support/format_samples.h"

namespace nsfr::gmsh_samples {
namespace {

using testing::HasSubstr;

std::unique_ptr<Mesh> mesh_of_case(const Settings& settings, int dimension = 2) {
  Parameters parameters = parameters_from(settings);
  const MeshSettings result = read_mesh_settings(parameters, dimension);
  parameters.finish();
  return make_mesh(result, {}, Communicator(MPI_COMM_WORLD));
}

TEST(WhereParallel, TakesTheFineFacesOfABoxOrAFileAfterTheMapping) {
  for (const int dimension : {2, 3}) {
    BoxMeshFile box{dimension};
    box.symmetry = [&](int cell) { return 5 * cell % n_cell_symmetries(dimension); };
    const TemporaryFile file(box.text());
    for (const std::string& source : {std::string("Mesh/Cells=2"), "Mesh/File=" + file.path()})
      for (const int n_rows : {3, 6}) { // of the 8 on the side x-
        const double end = 9 + 0.25 * n_rows;
        const auto mesh =
            mesh_of_case({source, "Mesh/Refinements=2",
                          dimension == 2 ? "Mesh/Periodic=y" : "Mesh/Periodic=y, z",
                          dimension == 2 ? "Mesh/Mapping=x; y + 9" : "Mesh/Mapping=x; y + 9; z",
                          "Boundary jet/Where=x < 1e-9 && y < " + std::to_string(end)},
                         dimension);
        const std::uint64_t row = dimension == 2 ? 1 : 8;
        EXPECT_EQ(boundary_sizes(*mesh),
                  (Sizes{{"jet", n_rows * row}, {"x-", (8 - n_rows) * row}, {"x+", 8 * row}}));
        expect_consistent_links(*mesh);
        EXPECT_LT(widest_gap(*mesh, {0, 2, 2}), 1e-14);
        for (const Cell& cell : mesh->cells())
          for (int face = 0; face < 2 * dimension; ++face)
            if (const int boundary = cell.neighbours[face].boundary; boundary >= 0) {
              const Point centre = mesh->settings().points(cell.id, {0})[0];
              EXPECT_EQ(mesh->boundaries()[boundary].name == "jet",
                        centre[0] < 1 && centre[1] < end);
            }
      }
  }
}

TEST(Where, TheSmallestOfSeveralWins) {
  EXPECT_EQ(boundary_sizes(*mesh_of_case({"Boundary rest/Where=1", "Boundary lid/Where=y > 1.99"})),
            (Sizes{{"lid", 8}, {"rest", 24}}));
  EXPECT_EQ(boundary_sizes(*mesh_of_case({"Boundary end/Where=x > 1"}, 1)),
            (Sizes{{"x-", 1}, {"end", 1}}));
}

TEST(Where, FaultsAreGivenTheirCause) {
  const auto fault = [](const Settings& settings) {
    return error_message([&] { mesh_of_case(settings); });
  };
  EXPECT_THAT(fault({"Boundary a/Where=x < -1"}), HasSubstr("lie between (0, 0) and (2, 2)"));
  EXPECT_THAT(fault({"Boundary a/Where=x < t"}), HasSubstr("depends on t"));
  EXPECT_THAT(fault({"Boundary a/Where=sqrt(x - 1)"}), HasSubstr("has no value"));
  EXPECT_THAT(fault({"Boundary x-/Where=y < 1"}), HasSubstr("'x-' already"));
  EXPECT_THAT(fault({"Boundary default/Where=1"}), HasSubstr("name of its own"));
  EXPECT_THAT(fault({"Boundary a/Where=y < 1", "Boundary b/Where=y < 1"}), HasSubstr("is taken"));
  EXPECT_THAT(fault({"Boundary a/Where=x < 1", "Mesh/Periodic=a:x+"}), HasSubstr("made by Where"));
}

} // namespace
} // namespace nsfr::gmsh_samples
