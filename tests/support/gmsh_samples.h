// Geometries for the gmsh program, and ways to load the files that it makes of them.
#pragma once

#include <cstdlib>

#include "support/box_mesh_file.h"
#include "support/mesh_checks.h"

namespace nsfr::gmsh_samples {

// The unit square, or with `Extrude` the cube; curves 1 to 4 run bottom, right, top, left.
inline const std::string unit_square = R"(
  Point(1) = {0, 0, 0, 0.4}; Point(2) = {1, 0, 0, 0.4};
  Point(3) = {1, 1, 0, 0.4}; Point(4) = {0, 1, 0, 0.4};
  Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
  Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
)";

// A quarter of the ring between the radii 1 and 2, in two halves.
inline const std::string ring = R"(
  s = Sqrt(0.5); Point(1) = {0, 0, 0};
  Point(2) = {1, 0, 0}; Point(3) = {s, s, 0}; Point(4) = {0, 1, 0};
  Point(5) = {2, 0, 0}; Point(6) = {2*s, 2*s, 0}; Point(7) = {0, 2, 0};
  Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Circle(3) = {5, 1, 6}; Circle(4) = {6, 1, 7};
  Line(5) = {2, 5}; Line(6) = {3, 6}; Line(7) = {4, 7};
  Curve Loop(1) = {5, 3, -6, -1}; Plane Surface(1) = {1};
  Curve Loop(2) = {2, 7, -4, -6}; Plane Surface(2) = {2};
  Transfinite Curve{1:7} = 3; Transfinite Surface{1, 2}; Recombine Surface{1};
)";
inline const std::string plane_ring = ring + R"(
  Physical Curve("inner wall") = {1, 2}; Physical Curve(40) = {3, 4};
  Physical Curve("a") = {5}; Physical Curve("b") = {7};
  Physical Surface("fluid") = {1, 2}; Physical Surface("again") = {1};
)";
inline const std::string solid_ring = ring + R"(
  Recombine Surface{2};
  Extrude {0, 0, 1} { Surface{1, 2}; Layers{2}; Recombine; }
  Physical Surface("floor") = {1, 2}; Physical Volume("fluid") = {1, 2};
)";
inline const std::string periodic_cube = unit_square + R"(
  Transfinite Curve{1:4} = 3; Transfinite Surface{1}; Recombine Surface{1};
  Point(5) = {0, 0, 1}; Point(6) = {1, 0, 1}; Point(7) = {1, 1, 1}; Point(8) = {0, 1, 1};
  Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {8, 7}; Line(8) = {5, 8};
  For i In {1:4}
    Line(8 + i) = {i, i + 4};
  EndFor
  Curve Loop(2) = {5, 6, -7, -8}; Curve Loop(3) = {1, 10, -5, -9}; Curve Loop(4) = {3, 11, -7, -12};
  Curve Loop(5) = {4, 12, -8, -9}; Curve Loop(6) = {2, 11, -6, -10};
  For i In {2:6}
    Plane Surface(i) = {i};
  EndFor
  Surface Loop(1) = {1:6}; Volume(1) = {1};
  Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};
  Periodic Surface{2} = {1} Translate {0, 0, 1}; Periodic Surface{6} = {5} Translate {1, 0, 0};
  Physical Volume(1) = {1}; Physical Surface("wall") = {3, 4};
)";
inline const std::string cube_ends = "Physical Surface(9) = {1, 2, 5, 6};";
inline const std::array<std::string, 4> formats{"-format msh22", "-format msh22 -bin",
                                                "-format msh41", "-format msh41 -bin"};

/// The bytes of the mesh that the gmsh program makes.
inline std::string run_gmsh(const std::string& geometry, const std::string& options = "") {
  const TemporaryFile script(geometry + "\n", ".geo");
  const TemporaryFile output("");
  // Without our environment, a gmsh that is built with MPI cannot take itself for one of our ranks.
  const std::string command =
      "env -i PATH=\"$PATH\" OMPI_MCA_ess_singleton_isolated=1 "
      "OMPI_MCA_orte_create_session_dirs=0 OMPI_MCA_pml=ob1 gmsh -3 -v 0 " +
      options + " '" + script.path() + "' -o '" + output.path() + "'";
  EXPECT_EQ(std::system(command.c_str()), 0) << command;
  std::ostringstream bytes;
  bytes << std::ifstream(output.path(), std::ios::binary).rdbuf();
  return bytes.str();
}

inline std::unique_ptr<Mesh> load(const std::string& bytes, Settings settings = {}) {
  const TemporaryFile file(bytes);
  settings.push_back("File=" + file.path());
  return mesh_from(settings);
}

inline std::string refusal(const std::string& bytes, const Settings& settings = {}) {
  return error_message([&] { load(bytes, settings); });
}

inline std::string warnings_of(const std::string& bytes, Settings settings = {}) {
  const TemporaryFile file(bytes);
  settings.push_back("File=" + file.path());
  std::string warnings;
  mesh_settings_from(settings, {}, &warnings);
  return warnings;
}

} // namespace nsfr::gmsh_samples
