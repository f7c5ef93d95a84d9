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
