// Plot3D and CGNS, whose blocks and zones have their own nodes where they meet.
#include <cgnslib.h>

#include "mesh/readers/cgns_types.h"
#include "support/format_samples.h"
#include "support/scratch.h"

namespace nsfr::gmsh_samples {
namespace {

using testing::HasSubstr;

// Block b of the box [0, 4] x [0, 1] x [0, 2], with 3 x 2 x 3 nodes. The second runs backwards.
std::vector<double> coordinates(int block, int d) {
  std::vector<double> values(18);
  for (int node = 0; node < 18; ++node)
    values[node] = std::array{block == 0 ? node % 3 : 4 - node % 3, node / 3 % 2, node / 6}[d];
  return values;
}

std::multiset<Point> box_points() {
  return cell_points(*mesh_from({"Cells=4, 1, 2", "Upper corner=4, 1, 2"}, 3));
}

template <typename Real>
std::string binary_grid(bool swapped, bool has_marks) {
  std::string bytes;
  const auto put = [&](auto value) {
    std::string raw(reinterpret_cast<const char*>(&value), sizeof(value));
    bytes += swapped ? std::string(raw.rbegin(), raw.rend()) : raw;
  };
  const auto record = [&](const auto& values) {
    const int size = static_cast<int>(values.size() * sizeof(values[0]));
    if (has_marks)
      put(size);
    for (const auto value : values)
      put(value);
    if (has_marks)
      put(size);
  };
  record(std::vector{2});
  record(std::vector{3, 2, 3, 3, 2, 3});
  for (const int block : {0, 1}) {
    std::vector<Real> values;
    for (const int d : {0, 1, 2})
      for (const double value : coordinates(block, d))
        values.push_back(static_cast<Real>(value));
    record(values);
  }
  return bytes;
}

TEST(Plot3d, BinaryBlocksAreJoined) {
  for (const bool swapped : {false, true})
    for (const bool has_marks : {false, true})
      for (const std::string& bytes :
           {binary_grid<float>(swapped, has_marks), binary_grid<double>(swapped, has_marks)}) {
        const auto mesh = load(bytes);
        EXPECT_EQ(cell_points(*mesh), box_points());
        EXPECT_EQ(mesh->boundaries().size(), 10);
        EXPECT_EQ(boundary_sizes(*mesh)["block2_i-"], 2);
        EXPECT_THAT(refusal(bytes.substr(0, bytes.size() - 5)), HasSubstr("truncated"));
      }
}

TEST(Plot3d, TheMapNamesSidesKeepsPlatesAndPairsEnds) {
  const Scratch folder;
  std::ofstream(folder / "grid.x", std::ios::binary) << binary_grid<double>(false, true);
  const auto with_map = [&](const std::string& lines) {
    std::ofstream(folder / "grid.nmf") << "# sizes\n2\n1 3 2 3\n2 3 2 3\n" << lines;
    return Settings{"File=" + (folder / "grid.x").string()};
  };
  const auto mesh = mesh_from(with_map(
      "'thin plate' 1 4 1 2 1 2\n'thin plate' 2 4 1 2 1 2\nfloor 1 1 1 3 1 2\n"
      "ONE_TO_ONE 1 3 1 2 1 3 2 3 1 2 1 3 FALSE\nONE_TO_ONE 1 4 1 2 2 3 2 4 1 2 2 3 FALSE\n"));
  expect_consistent_links(*mesh);
  EXPECT_EQ(boundary_sizes(*mesh)["thin plate"], 2);
  EXPECT_EQ(boundary_sizes(*mesh)["floor"], 2);
  EXPECT_EQ(mesh->settings().source->periodic_pairs(), Settings{"2 faces by (4, 0, 0)"});
  EXPECT_THAT(mesh_error(with_map("floor 1 1 1 4 1 2\n")), HasSubstr("grid.nmf:5: the ranges"));
}

// The same two blocks, through the CGNS library's upper level.
void write_cgns(const std::string& path, int file_type, bool structured) {
  int file = 0, base = 0, zone = 0, index = 0;
  cg_set_file_type(file_type);
  ASSERT_EQ(cg_open(path.c_str(), CG_MODE_WRITE, &file), CG_OK);
  cg_base_write(file, "Base", 3, 3, &base);
  for (const int block : {0, 1}) {
    const std::vector<cgsize_t> sizes = structured
                                            ? std::vector<cgsize_t>{3, 2, 3, 2, 1, 2, 0, 0, 0}
                                            : std::vector<cgsize_t>{18, 4, 0};
    cg_zone_write(file, base, block == 0 ? "a" : "b", sizes.data(),
                  structured ? CGNS_ENUMV(Structured) : CGNS_ENUMV(Unstructured), &zone);
    for (const int d : {0, 1, 2})
      cg_coord_write(file, base, zone, CGNS_ENUMV(RealDouble),
                     (std::string("Coordinate") + "XYZ"[d]).c_str(), coordinates(block, d).data(),
                     &index);
    std::vector<cgsize_t> cells;
    for (const int first : {1, 2, 7, 8})
      for (const int offset : {0, 1, 4, 3, 6, 7, 10, 9})
        cells.push_back(first + offset);
    if (!structured)
      cg_section_write(file, base, zone, "cells", CGNS_ENUMV(HEXA_8), 1, 4, 0, cells.data(),
                       &index);

    const bool by_faces = structured && block == 1;
    const std::vector<cgsize_t> floor = !structured ? std::vector<cgsize_t>{1, 6}
                                        : by_faces  ? std::vector<cgsize_t>{1, 1, 1, 2, 1, 1}
                                                    : std::vector<cgsize_t>{1, 1, 1, 3, 2, 1};
    ASSERT_EQ(cg_boco_write(file, base, zone, "patch", CGNS_ENUMV(BCWall), CGNS_ENUMV(PointRange),
                            2, floor.data(), &index),
              CG_OK);
    if (by_faces)
      cg_boco_gridlocation_write(file, base, zone, index, CGNS_ENUMV(KFaceCenter));
    cg_goto(file, base, "Zone_t", zone, "ZoneBC_t", 1, "BC_t", index, "end");
    cg_famname_write("floor");
  }
  ASSERT_EQ(cg_close(file), CG_OK);
}

TEST(Cgns, ZonesAreJoinedAndNamedByFamily) {
  for (const int file_type : {CG_FILE_ADF, CG_FILE_HDF5})
    for (const bool structured : {true, false}) {
      const Scratch folder;
      write_cgns(folder / "mesh", file_type, structured);
      const std::string bytes = content_of(folder / "mesh");
      const auto mesh = load(bytes, {"Periodic=x, y"});
      EXPECT_EQ(cell_points(*mesh), box_points());
      EXPECT_EQ(boundary_sizes(*mesh), (structured ? Sizes{{"floor", 4}, {"a_k+", 2}, {"b_k+", 2}}
                                                   : Sizes{{"floor", 4}, {"untagged", 4}}));
      EXPECT_THAT(refusal(bytes.substr(0, bytes.size() / 3)), HasSubstr("truncated"));
    }
}

TEST(Cgns, CurvedTypesListEachNodeOnceAndAsTheStandardSays) {
  int n_types = 0;
  for (int code = 0; code < NofValidElementTypes; ++code)
    if (const ListedType* listed = find_cgns_type(code)) {
      int n_nodes = 0;
      cg_npe(static_cast<CGNS_ENUMT(ElementType_t)>(code), &n_nodes);
      const std::set<int> sources(listed->sources.begin(), listed->sources.end());
      EXPECT_EQ(sources.size(), n_nodes) << code;
      EXPECT_EQ(*sources.rbegin(), n_nodes - 1) << code;
      ++n_types;
    }
  EXPECT_GT(n_types, 40);
  // For each of Gmsh's nodes, the place in CGNS's list.
  EXPECT_THAT(find_cgns_type(CGNS_ENUMV(TETRA_10))->sources,
              testing::ElementsAre(0, 1, 2, 3, 4, 5, 6, 7, 9, 8));
  EXPECT_EQ(find_cgns_type(CGNS_ENUMV(HEXA_27))->sources,
            (std::vector{0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 12, 9,  13, 10,
                         14, 15, 16, 19, 17, 18, 20, 21, 24, 22, 23, 25, 26}));
}

} // namespace
} // namespace nsfr::gmsh_samples
