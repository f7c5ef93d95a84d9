// Blocks of cells that touch, overlap or only come close.
#include "support/gmsh_samples.h"

namespace nsfr::gmsh_samples {
namespace {

using testing::AllOf;
using testing::AnyOf;
using testing::HasSubstr;
using testing::StartsWith;

using Warp = std::function<Point(const Point&)>;

struct Assembly {
  std::vector<BoxMeshFile> blocks;
  bool named = false;       ///< whether the blocks' sides are in groups
  bool share_nodes = false; ///< whether nodes in the same place are one

  std::string text() const {
    std::map<Point, int> node_at;
    std::ostringstream nodes;
    std::ostringstream elements;
    nodes.precision(17);
    int n_nodes = 0;
    int n_elements = 0;
    for (const BoxMeshFile& block : blocks) {
      const std::string part = block.text();
      std::istringstream in(part.substr(part.find("$Nodes") + 6));
      std::string word;
      int count = 0;
      in >> count;
      std::vector<int> numbers{0};
      for (Point p; count > 0 && in >> word >> p[0] >> p[1] >> p[2]; --count) {
        const auto [entry, is_new] = node_at.emplace(p, ++n_nodes);
        numbers.push_back(share_nodes ? entry->second : n_nodes);
        nodes << n_nodes << " " << p[0] << " " << p[1] << " " << p[2] << "\n";
      }
      in >> word >> word >> count;
      for (int type = 0, tag = 0; count > 0 && in >> word >> type >> word >> tag >> word; --count) {
        elements << ++n_elements << " " << type << " 1 " << (named || tag == 7 ? tag : 0);
        for (int n = 0, node = 0; n < find_element_type(type)->n_nodes && in >> node; ++n)
          elements << " " << numbers[node];
        elements << "\n";
      }
    }
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + std::to_string(n_nodes) + "\n" +
           nodes.str() + "$EndNodes\n$Elements\n" + std::to_string(n_elements) + "\n" +
           elements.str() + "$EndElements\n";
  }
};

// "refused: ...", or the notices.
std::string verdict(const std::string& bytes, const Settings& settings = {}) {
  try {
    return warnings_of(bytes, settings);
  } catch (const Error& error) {
    return std::string("refused: ") + error.what();
  }
}

Point turned(const Point& p, int dimension, double angle) {
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  const Point q = dimension > 1 ? Point{c * p[0] - s * p[1], s * p[0] + c * p[1], p[2]} : p;
  return dimension > 2 ? Point{q[0], c * q[1] - s * q[2], s * q[1] + c * q[2]} : q;
}

// x becomes the radius of a cylinder, or of a sphere.
Point cylinder(const Point& p) {
  return {(1 + p[0]) * std::cos(p[1]), (1 + p[0]) * std::sin(p[1]), p[2]};
}

Point sphere(const Point& p) {
  return (1 + p[0]) *
         Point{std::cos(p[1]) * std::cos(p[2]), std::sin(p[1]) * std::cos(p[2]), std::sin(p[2])};
}

// Two unit blocks, the second `gap` beyond the first in x.
Assembly side_by_side(int dimension, std::array<int, 3> first, std::array<int, 3> second, int order,
                      const Warp& warp, double gap = 0) {
  Assembly mesh{{{dimension, first, {0, 0, 0}, {1, 1, 1}, order},
                 {dimension, second, {1 + gap, 0, 0}, {2, 1, 1}, order}}};
  for (BoxMeshFile& block : mesh.blocks) {
    block.warp = warp;
    block.symmetry = [=](int cell) { return 5 * cell % n_cell_symmetries(dimension); };
  }
  return mesh;
}

const Warp unchanged = [](const Point& p) { return p; };

TEST(Seams, BlocksThatDoNotMatchAreNeverPassedInSilence) {
  std::mt19937 random(1);
  const auto pick = [&](int from, int to) {
    return from + static_cast<int>(random() % (to - from + 1));
  };
  for (int trial = 0; trial < 400; ++trial) {
    const int dimension = pick(2, 3);
    const int shape = pick(0, dimension - 1);
    const int most = dimension == 2 ? 40 : 6;
    const std::array first{pick(1, 2), pick(2, most), pick(2, most)};
    std::array second{pick(1, 2), pick(2, most), pick(0, 1) == 0 ? first[2] : pick(2, most)};
    second[1] += first[1] == second[1] ? 1 : 0;
    const double angle = pick(0, 3);
    const double scale = std::pow(10., 3 * pick(-2, 2));
    const int order = pick(1, dimension == 2 ? 4 : 2);
    Assembly mesh = side_by_side(dimension, first, second, order, [=](const Point& p) {
      return scale * turned(shape == 0   ? p
                            : shape == 1 ? cylinder(p)
                                         : sphere(p),
                            dimension, angle);
    });
    mesh.share_nodes = pick(0, 1) == 1;
    mesh.blocks[1].digits = mesh.share_nodes || pick(0, 2) > 0 || angle == 0 ? 17 : 8;
    SCOPED_TRACE(trial);
    EXPECT_THAT(verdict(mesh.text()), AllOf(StartsWith("refused"), HasSubstr("without matching")));
    mesh.named = true;
    EXPECT_THAT(verdict(mesh.text()), AllOf(HasSubstr("without matching"), HasSubstr("thin wall")));
  }
}

TEST(Seams, AnyRatioAndAnyPartOfAFaceCounts) {
  EXPECT_THAT(verdict(side_by_side(2, {1, 1, 1}, {1, 1000, 1}, 1, unchanged).text()),
              AllOf(StartsWith("refused"), HasSubstr("meet at (1, ")));
  for (const int dimension : {2, 3}) {
    Assembly mesh = side_by_side(dimension, {1, 1, 1}, {1, 1, 1}, 1, unchanged);
    mesh.blocks[1].lower[1] = 0.99;
    mesh.blocks[1].upper[1] = 2;
    EXPECT_THAT(verdict(mesh.text()), HasSubstr("without matching"));
    mesh.blocks[1].lower[1] = 1;
    EXPECT_EQ(verdict(mesh.text()), "") << "they have only an edge in common";
  }
}

TEST(Seams, MatchingBlocksNeedToShareTheirNodes) {
  for (const int dimension : {1, 2, 3})
    for (const int order : {1, 3})
      for (const bool named : {false, true}) {
        Assembly mesh = side_by_side(dimension, {2, 3, 2}, {3, 3, 2}, order, cylinder);
        mesh.named = named;
        EXPECT_THAT(verdict(mesh.text()), HasSubstr("without sharing its nodes"));
        mesh.share_nodes = true;
        EXPECT_THAT(verdict(mesh.text()),
                    named ? testing::Matcher<std::string>(HasSubstr("inside the mesh")) : "");
      }
}

// Two boxes overlap if their ranges do in every direction.
TEST(Seams, BoxesAreRefusedExactlyIfTheyOverlap) {
  std::mt19937 random(2);
  int n_overlapping = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const int dimension = 1 + trial % 3;
    Assembly mesh{{{dimension}, {dimension}}, trial % 2 == 0};
    double least = 1;
    for (int d = 0; d < dimension; ++d) {
      for (BoxMeshFile& block : mesh.blocks) {
        block.lower[d] = static_cast<double>(random() % 6);
        block.upper[d] = block.lower[d] + static_cast<double>(1 + random() % 5);
        block.cells[d] = static_cast<int>(1 + random() % 3);
        block.order = 1 + trial % 5 / 4;
        block.warp = [=](const Point& p) { return turned(p, dimension, trial % 7); };
      }
      least = std::min(least, std::min(mesh.blocks[0].upper[d], mesh.blocks[1].upper[d]) -
                                  std::max(mesh.blocks[0].lower[d], mesh.blocks[1].lower[d]));
    }
    SCOPED_TRACE(trial);
    const std::string result = verdict(mesh.text());
    n_overlapping += least > 0 ? 1 : 0;
    if (least > 0)
      EXPECT_THAT(result, AllOf(StartsWith("refused"), HasSubstr("overlap: both cover")));
    else if (least == 0)
      EXPECT_THAT(result, testing::Not(HasSubstr("overlap")));
    else
      EXPECT_EQ(result, "");
  }
  EXPECT_GT(n_overlapping, 100);
}

TEST(Seams, OverlapsAreFoundThatHoldNoNodeOrAreCurved) {
  for (const int dimension : {2, 3}) {
    const Assembly cross{{{dimension, {1, 1, 1}, {0, 2, 0}, {9, 2.01, 1}},
                          {dimension, {1, 1, 1}, {7, 0, -1}, {7.01, 9, 2}}}};
    EXPECT_THAT(verdict(cross.text()), HasSubstr("overlap: both cover the point (7"));

    // The small block lies beyond the chord of the large one's outer face.
    Assembly nested{{{dimension, {1, 1, 1}, {0, 0, 0}, {1, 1.5, 1}, 3},
                     {dimension, {1, 1, 1}, {0.9, 0.7, 0.4}, {0.95, 0.8, 0.5}, 3}}};
    nested.blocks[0].warp = nested.blocks[1].warp = cylinder;
    EXPECT_THAT(verdict(nested.text()), HasSubstr("overlap: both cover"));
    nested.blocks[1].lower[0] = -0.1; // and now within that of the inner face, but in no cell
    nested.blocks[1].upper[0] = -0.05;
    EXPECT_EQ(verdict(nested.text()), "");

    BoxMeshFile coil{dimension, {2, 14, 1}, {0, 0, 0}, {1, 7, 1}, 2};
    coil.warp = cylinder;
    EXPECT_THAT(verdict(coil.text()), HasSubstr("overlap: both cover"));
  }
}

TEST(Seams, ThinGapsAndThinCellsAreLeftAlone) {
  for (const int dimension : {1, 2, 3}) {
    Assembly straight = side_by_side(dimension, {2, 3, 2}, {2, 4, 3}, 1, unchanged, 1e-3);
    EXPECT_EQ(verdict(straight.text()), "");
    straight.blocks[1].lower[0] = 1 + 1e-6;
    EXPECT_THAT(verdict(straight.text()), HasSubstr("across a gap of 1e-06"));
    straight.named = true;
    EXPECT_EQ(verdict(straight.text()), "");
    // The gap is far narrower than the faces are bent.
    EXPECT_EQ(verdict(side_by_side(dimension, {2, 3, 2}, {2, 4, 3}, 4, cylinder, 1e-3).text()), "");

    for (const int order : {1, 3}) {
      BoxMeshFile layer{dimension, {12, 6, 1}, {0, 0, 0}, {1, 2, 1e-7}, order};
      layer.warp = [](const Point& p) { return cylinder({std::pow(1e-7, 1 - p[0]), p[1], p[2]}); };
      layer.upper[0] = order == 1 ? 1 : 0.3;
      EXPECT_EQ(verdict(Assembly{{layer}}.text()), "");
    }
  }
}

// A cambered foil from x = 0 to 1 with a cusp at each end, and other spacings above and below.
TEST(Seams, ACuspIsNoSeam) {
  for (const int dimension : {2, 3})
    for (const int order : {1, 2}) {
      Assembly mesh{{}, false, true};
      for (const double side : {-1, 1}) {
        BoxMeshFile& block = mesh.blocks.emplace_back(
            BoxMeshFile{dimension, {48, 2, 2}, {-1, 0, 0}, {2, 1, 1}, order});
        block.warp = [=](const Point& p) {
          const double x = p[0] + 0.1 * side * std::max(p[0] * (1 - p[0]), 0.);
          const double arch = std::max(x * (1 - x), 0.);
          return Point{x + 0.5 * p[2], side * (p[1] + 0.1 * std::pow(arch, 1.5)) + 0.1 * arch,
                       p[2]};
        };
      }
      EXPECT_EQ(verdict(mesh.text()), "");
    }
}

TEST(Seams, FacesThatPeriodicJoinsAreNoSeam) {
  BoxMeshFile ring{2, {1, 8, 1}, {0, 0, 0}, {1, 2 * M_PI, 1}};
  ring.warp = cylinder;
  EXPECT_EQ(verdict(ring.text(), {"Periodic=y-:y+"}), "");
}

TEST(Seams, GmshBlocksMustBeFragmented) {
  const std::string shapes = R"(
    SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.4;
    Rectangle(1) = {-2, -2, 0, 4, 4}; Disk(2) = {0, 0, 0, 1};
  )";
  const std::string cut = shapes + R"(
    BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
    Disk(4) = {0, 0, 0, 1}; rim() = Boundary{Surface{4};};
  )";
  EXPECT_THAT(verdict(run_gmsh(shapes)), HasSubstr("overlap: both cover"));
  for (const char* rest :
       {"Transfinite Curve{rim(0)} = 9;", "Transfinite Curve{rim(0)} = 24; Mesh.ElementOrder = 2;"})
    EXPECT_THAT(verdict(run_gmsh(cut + rest)),
                AllOf(StartsWith("refused"), HasSubstr("without matching")));
  EXPECT_THAT(verdict(run_gmsh(shapes + "BooleanFragments{Surface{1, 2}; Delete;}{}")),
              testing::Not(AnyOf(HasSubstr("refused"), HasSubstr(" meet at "))));
}

} // namespace
} // namespace nsfr::gmsh_samples
