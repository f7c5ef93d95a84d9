// Files that are not the mesh which their author had in mind.
#include "nsfr/base/text.h"
#include "support/gmsh_samples.h"

namespace nsfr::gmsh_samples {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(GmshCauses, APartitionedFileKeepsItsPeriodicPairs) {
  for (const char* options : {"-order 2", "-bin -part_ghosts", "-part_ghosts -part_no_topo",
                              "-format msh22 -part_ghosts"}) {
    SCOPED_TRACE(options);
    const std::string bytes =
        run_gmsh(periodic_cube + cube_ends, std::string("-part 3 ") + options);
    const auto mesh = load(bytes);
    EXPECT_EQ(mesh->n_cells(), 8);
    EXPECT_EQ(boundary_sizes(*mesh), (Sizes{{"wall", 8}}));
    EXPECT_LT(widest_gap(*mesh, {1, 0, 1}), 1e-11);
    EXPECT_EQ(warnings_of(bytes), "");
  }
}

TEST(GmshCauses, ALinkThatPairsNoFacesIsReported) {
  const std::string box = BoxMeshFile().text();
  const std::string stray = box + "$Periodic\n1\n1 8 9\n0\n$EndPeriodic\n";
  EXPECT_THAT(warnings_of(stray), HasSubstr("curves 8 and 9 in $Periodic match no pair of faces"));
  EXPECT_EQ(warnings_of(stray, {"Periodic=none"}), "");
  EXPECT_THAT(warnings_of(box + "$Periodic\n1\n1 1 9\n0\n$EndPeriodic\n"), HasSubstr("match no"));
  EXPECT_THAT(warnings_of(box + "$Periodic\n1\n0 1 2\n1\n3 1\n$EndPeriodic\n"),
              HasSubstr("points 1 and 2 in $Periodic are not faces"));
  EXPECT_THAT(warnings_of(replace_all(box, "x+", "periodic_0_r")),
              HasSubstr("has no partner 'periodic_0_l'"));
}

TEST(GmshCauses, AMeshThatLiesAskewIsToldToTurn) {
  const auto fault = [](int dimension, std::optional<int> requested,
                        const std::function<Point(const Point&)>& warp) {
    BoxMeshFile box{dimension};
    box.warp = warp;
    const TemporaryFile file(box.text());
    return mesh_error({"File=" + file.path()}, requested);
  };
  for (const bool given : {true, false}) {
    const auto plane = [&](auto warp) { return fault(2, given ? 2 : std::optional<int>(), warp); };
    const auto line = [&](auto warp) { return fault(1, given ? 1 : std::optional<int>(), warp); };
    EXPECT_THAT(plane([](const Point& p) {
                  return Point{p[0], 0, p[1]};
                }),
                AllOf(HasSubstr("lies in the plane y = 0"), HasSubstr("Turn it into the x-y")));
    EXPECT_THAT(plane([](const Point& p) {
                  return Point{3, p[1], -p[0]};
                }),
                HasSubstr("lies in the plane x = 3"));
    EXPECT_THAT(plane([](const Point& p) {
                  return Point{p[0], 0.8 * p[1], -0.6 * p[1]};
                }),
                HasSubstr("tilted plane, with the normal (0, 0.6, 0.8)"));
    EXPECT_THAT(line([](const Point& p) {
                  return Point{1, 0, p[0]};
                }),
                AllOf(HasSubstr("runs along z"), HasSubstr("Turn it into the x axis")));
    EXPECT_THAT(line([](const Point& p) {
                  return Point{3 * p[0], 4 * p[0], 0};
                }),
                HasSubstr("runs along (0.6, 0.8, 0)"));
  }
  const auto saddle = [](const Point& p) { return Point{p[0], p[1], p[0] * p[1]}; };
  EXPECT_THAT(fault(2, 2, saddle), HasSubstr("is not flat"));
  EXPECT_THAT(fault(2, 3, saddle), HasSubstr("faces but no cells"));
}

} // namespace
} // namespace nsfr::gmsh_samples
