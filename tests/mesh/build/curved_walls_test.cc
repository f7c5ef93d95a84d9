// Walls that are curved from their own vertices, against the shapes that these were taken from.
#include "support/format_samples.h"
#include "support/solver.h"

namespace nsfr::gmsh_samples {
namespace {

using testing::HasSubstr;
using Distance = std::function<double(const Point&)>;

double worst_distance(const Mesh& mesh, const std::string& wall, const Distance& distance) {
  double worst = 0;
  for (const Cell& cell : mesh.cells())
    for (int face = 0; face < 2 * mesh.dimension(); ++face)
      if (const int index = cell.neighbours[face].boundary;
          index >= 0 && mesh.boundaries()[index].name == wall) {
        const std::vector<Point> points = mesh.settings().points(cell.id, {-1, -0.6, 0, 0.6, 1});
        for (const int node : nodes_of_face(mesh.dimension(), 5, face))
          worst = std::max(worst, std::abs(distance(points[node])));
      }
  return mesh.communicator().max(worst);
}

double off_cylinder(const Point& p) {
  return std::hypot(p[0], p[1]) - 1;
}

// A quarter of the ring from radius 1 (x-) to 2 (x+), unevenly divided.
BoxMeshFile quarter_ring(int dimension, int across, int around, double crowding = 1) {
  BoxMeshFile box{dimension, {across, around, 2}, {}, {1, 1, 1}};
  box.warp = [crowding](const Point& p) {
    const double radius = 1 + std::pow(p[0], crowding);
    const double angle = M_PI / 2 * (p[1] + 0.3 * p[1] * (1 - p[1]));
    return Point{radius * std::cos(angle), radius * std::sin(angle), p[2]};
  };
  return box;
}

TEST(CurvedWalls, ApproachAnEllipseToTheFourthOrder) {
  const auto error = [](int n) {
    BoxMeshFile box = quarter_ring(2, 1, n);
    box.warp = [round = box.warp](const Point& p) {
      return Point{1.5 * round(p)[0], round(p)[1], 0};
    };
    return worst_distance(*load(box.text(), {"Curved walls=x-"}), "x-", [](const Point& p) {
      return off_cylinder({p[0] / 1.5, p[1], 0});
    });
  };
  EXPECT_GT(std::log2(error(16) / error(32)), 3.8);
}

TEST(CurvedWalls, ApproachAWavySurfaceToTheFourthOrder) {
  const auto height = [](const Point& p) {
    return 0.3 * std::sin(p[0] + 0.3) * std::cos(1.3 * p[1]);
  };
  const auto error = [&](int n) {
    BoxMeshFile box{3, {n, n, 1}};
    box.warp = [&](Point p) {
      p = p + Point{0.1 * p[0] * p[0] + 0.2 * p[1] + 0.02 * p[1] * p[1], 0.1 * p[1] * p[1], 0};
      return p + Point{0, 0, height(p)};
    };
    return worst_distance(*load(box.text(), {"Curved walls=z-"}), "z-",
                          [&](const Point& p) { return p[2] - height(p); });
  };
  EXPECT_GT(std::log2(error(16) / error(32)), 3.7);
}

TEST(CurvedWallsParallel, ThinCellsFollowTheWall) {
  for (const int dimension : {2, 3}) {
    BoxMeshFile box = quarter_ring(dimension, 10, 5, 6); // the first is 1e-6 thick
    box.symmetry = [&](int cell) { return 5 * cell % n_cell_symmetries(dimension); };
    const Settings settings{"Curved walls=x-, x+", dimension == 3 ? "Periodic=z" : "Periodic=none"};
    const auto mesh = load(box.text(), settings);
    EXPECT_EQ(warnings_of(box.text(), settings), "");
    EXPECT_LT(worst_distance(*mesh, "x-", off_cylinder), 1e-6);
    EXPECT_LT(worst_distance(*mesh, "y-", [](const Point& p) { return p[1]; }), 1e-15);
    EXPECT_NEAR(mesh_volume(*mesh, 6), 0.75 * M_PI, 2e-6);
    EXPECT_LT(widest_gap(*mesh, {0, 0, 1}), 2e-15);
  }
}

TEST(CurvedWalls, ThinTrianglesPrismsAndTetrahedraFollowTheWall) {
  const std::string layers =
      ring + "Transfinite Curve{5:7} = 12 Using Progression 2.5; Transfinite Curve{1:4} = 4;";
  // Layers along x, on a strip of the cylinder that is 1 high and sqrt(1/2) wide in y.
  const std::string on_wall = R"(Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0};
    Point(3) = {Sqrt(0.5), Sqrt(0.5), 0}; Circle(1) = {2, 1, 3}; Transfinite Curve{1} = 4;
    wall[] = Extrude {0, 0, 1} { Curve{1}; Layers{2}; };
    solid[] = Extrude {1, 0, 0} { Surface{wall[1]}; Layers{{1, 1, 1, 1}, {1e-4, 1e-3, 0.05, 1}}; )";
  const std::string save = "}; Physical Volume(1) = {solid[1]};";
  const std::string prisms = on_wall + "Recombine;" + save;
  for (const auto& [geometry, volume] : std::vector<std::pair<std::string, double>>{
           {layers, 0.75 * M_PI},
           {layers + "Extrude {0, 0, 1} { Surface{2}; Layers{1}; Recombine; }", 0.375 * M_PI},
           {on_wall + save, std::sqrt(0.5)},
           {prisms, std::sqrt(0.5)}}) {
    SCOPED_TRACE(geometry);
    const std::string bytes = run_gmsh(geometry);
    EXPECT_THAT(warnings_of(bytes, {"Curved walls=all"}), testing::Not(HasSubstr("curved less")));
    EXPECT_NEAR(mesh_volume(*load(bytes, {"Curved walls=all"}), 6), volume, 1e-4);
  }
  // Here the diagonals of thin layers cross, and cannot follow. The cells must still be valid.
  const std::string crossed = run_gmsh(layers + "Extrude {0, 0, 1} { Surface{2}; Layers{2}; }");
  EXPECT_THAT(warnings_of(crossed, {"Curved walls=all"}), HasSubstr("curved less"));
  EXPECT_NEAR(mesh_volume(*load(crossed, {"Curved walls=all"}), 6), 0.375 * M_PI, 0.01);
}

TEST(CurvedWalls, TetrahedraTakeTheShapeOfASphereAndACylinder) {
  const std::string start =
      "SetFactory(\"OpenCASCADE\"); Mesh.Algorithm = 1; Mesh.MeshSizeMin = 0.4; Mesh.MeshSizeMax = "
      "0.4;";
  const std::string groups = "Physical Volume(1) = {1}; Physical Surface(\"wall\") = {1};";
  for (const auto& [solid, distance] : std::vector<std::pair<std::string, Distance>>{
           {"Sphere(1) = {0, 0, 0, 1};", [](const Point& p) { return norm(p) - 1; }},
           {"Cylinder(1) = {0, 0, 0, 0, 0, 1.5, 1};", off_cylinder}}) {
    const std::string bytes = run_gmsh((start + solid).append(groups));
    const auto mesh = load(bytes, {"Curved walls=wall"});
    EXPECT_LT(worst_distance(*mesh, "wall", distance),
              worst_distance(*load(bytes), "wall", distance) / 10);
    EXPECT_LT(
        worst_distance(*mesh, "untagged", [](const Point& p) { return std::remainder(p[2], 1.5); }),
        1e-14);
    EXPECT_GT(mesh_volume(*mesh, 6), mesh_volume(*load(bytes)));
  }
}

TEST(CurvedWalls, CornersAndShallowRampsStaySharp) {
  for (const int dimension : {2, 3}) {
    BoxMeshFile ramp{dimension, {6, 2, 2}};
    ramp.warp = [](const Point& p) {
      return Point{p[0], p[1] + 0.1 * std::max(p[0] - 1, 0.), p[2]};
    };
    EXPECT_THAT(warnings_of(ramp.text(), {"Curved walls=all"}), HasSubstr("nothing was curved"));
    EXPECT_TRUE(load(ramp.text())->settings().faceted_boundaries.empty());
  }
  const std::string text = quarter_ring(2, 1, 4).text();
  EXPECT_THAT(warnings_of(text, {"Curved walls=all", "Sharp angle=10"}), HasSubstr("nothing was"));
  EXPECT_THAT(refusal(text, {"Curved walls=wing"}), HasSubstr("some of x-, x+, y-, y+"));
}

TEST(CurvedWalls, GiveWayToABoundaryThatStaysStraight) {
  BoxMeshFile gap = quarter_ring(2, 2, 5);
  gap.upper[0] = 0.012; // the inner wall would bulge by about as much
  EXPECT_THAT(warnings_of(gap.text(), {"Curved walls=x-"}), HasSubstr("curved less"));
  EXPECT_GT(mesh_volume(*load(gap.text(), {"Curved walls=x-"}), 6), 0);
}

TEST(CurvedWalls, AVortexAroundAPolygonConvergesAtDesignOrder) {
  const auto error = [](int n, const std::string& walls) {
    const TemporaryFile file(quarter_ring(2, n, 2 * n).text());
    const std::string heat = "(1 + 0.05*(1 - 1/(x^2 + y^2)))";
    return Solver({"Equation/Name=euler", "Mesh/File=" + file.path(), "Mesh/Curved walls=" + walls,
                   "Scheme/Degree=3", "Scheme/Quadrature=gauss", "Scheme/Interface flux=roe",
                   "Time/End=0.5",
                   "Fields/Exact=" + heat + "^2.5; -0.5*y/(x^2 + y^2); 0.5*x/(x^2 + y^2);" + heat +
                       "^3.5/1.4",
                   "Boundary x-/Type=slip-wall", "Boundary x+/Type=slip-wall",
                   "Boundary default/Type=state"})
        .run()
        .l2_error();
  };
  const double order = std::log2(error(8, "all") / error(16, "all"));
  const double straight_order = std::log2(error(4, "") / error(8, ""));
  std::cout << "order " << order << "; with straight walls " << straight_order << "\n";
  EXPECT_GT(order, 3.7);
  EXPECT_LT(straight_order, 2);
}

} // namespace
} // namespace nsfr::gmsh_samples
