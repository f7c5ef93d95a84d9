"""Physical groups and partitions, as Gmsh saves them and a case file names them."""

import subprocess
import unittest

from commands import CommandTest, overrides

# Two squares side by side, and two more on top. Curve 9 stands on the floor between the first two.
BLOCKS = """\
For j In {0:2}
  For i In {0:2}
    Point(1 + i + 3*j) = {i, j, 0};
  EndFor
EndFor
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 5}; Line(4) = {5, 6};
Line(5) = {7, 8}; Line(6) = {8, 9}; Line(7) = {1, 4}; Line(8) = {4, 7};
Line(9) = {2, 5}; Line(10) = {5, 8}; Line(11) = {3, 6}; Line(12) = {6, 9};
Curve Loop(1) = {1, 9, -3, -7}; Curve Loop(2) = {2, 11, -4, -9};
Curve Loop(3) = {3, 10, -5, -8}; Curve Loop(4) = {4, 12, -6, -10};
For i In {1:4}
  Plane Surface(i) = {i};
EndFor
Transfinite Curve{:} = 4; Transfinite Surface{:}; Recombine Surface{:};
Physical Surface("fluid", 100) = {1:4};
"""
PLATE = 'Physical Curve("plate", 1) = {9};\n'

CASE = """\
subsection Equation
  set Name = euler
end
subsection Fields
  set Initial = 1; 0; 0; 3
end
subsection Mesh
  set File = mesh.msh
end
subsection Boundary default
  set Type = slip-wall
end
subsection Time
  set End = 0.01
end
"""


class Groups(CommandTest):
    def mesh(self, groups, *options):
        self.write("mesh.geo", BLOCKS + groups)
        self.write("case.prm", CASE)
        self.call("gmsh", "-2", "-v", "0", *options, "mesh.geo", "-o", "mesh.msh")

    def check(self, *settings, status=0):
        return self.nsfr("check", "case.prm", *overrides(*settings), status=status).stderr

    def test_forces_count_every_face_of_a_group(self):
        self.mesh('Physical Curve("left") = {1}; Physical Curve("right") = {2};\n'
                  'Physical Curve("floor", 30) = {1, 2}; Physical Curve("east") = {11, 12};\n'
                  'Physical Curve("corner") = {1, 2, 11};\n')
        self.nsfr("case.prm", *overrides("Output/Forces=left, 30, east, corner",
                                         "Boundary east/Type=slip-wall", "Output/Directory=out"),
                  ranks=2)
        last = self.rows("out/history.csv")[-1]
        # A gas at rest presses on each wall with 3 times its length.
        for name, force in {"left": (0, -3), "30": (0, -6), "east": (6, 0),
                            "corner": (3, -6)}.items():
            for axis, value in zip("xy", force):
                self.assertAlmostEqual(float(last[f"force_{axis}_{name}"]), value, places=9)
        self.assertAlmostEqual(sum(float(row["area"]) for row in self.rows("out/wall_corner.csv")),
                               3, places=9)
        self.assertIn("counts for another that it is in: 'left', 'right'",
                      self.check("Boundary floor/Type=slip-wall", status=2))

    def test_a_baffle_needs_the_crack_plugin(self):
        self.mesh(PLATE)
        for message in (self.check(), self.check("Boundary plate/Type=slip-wall", status=2),
                        self.check("Output/Forces=1", status=2)):
            self.assertRegex(message, "inside the mesh.*Crack plugin")
        self.assertIn("is a Physical Surface", self.check("Output/Forces=fluid", status=2))

    def test_a_cracked_plate_is_a_wall_on_both_sides(self):
        self.write("case.prm", CASE)
        self.write("mesh.geo", BLOCKS + PLATE + """
            Physical Point(2) = {2}; Mesh 2;
            Plugin(Crack).Dimension = 1; Plugin(Crack).PhysicalGroup = 1;
            Plugin(Crack).OpenBoundaryPhysicalGroup = 2; Plugin(Crack).Run;
            Save "mesh.msh";
            """)
        self.call("gmsh", "-v", "0", "mesh.geo", "-")
        result = self.nsfr("check", "case.prm")
        self.assertIn("'plate' (tag 1): slip-wall, 6 faces", result.stdout)
        self.assertEqual(result.stderr, "")

    def test_save_all_loses_the_groups_of_format_2(self):
        self.mesh('Physical Curve("in") = {7, 8};\n', "-save_all", "-format", "msh22")
        for message in (self.check(), self.check("Boundary in/Type=farfield", status=2),
                        self.check("Mesh/Periodic=in:out", status=2)):
            self.assertRegex(message, "Mesh.SaveAll.*format 4.1")

    def test_a_partitioned_link_without_nodes_is_periodic(self):
        self.write("case.prm", CASE.replace("1; 0; 0; 3", "1; 0; 0; 0; 3"))
        self.write("mesh.geo", BLOCKS + """
            e[] = Extrude {0, 0, 1} { Surface{1}; Layers{3}; Recombine; };
            Periodic Surface{e[0]} = {1} Translate {0, 0, 1};
            Physical Surface("ends") = {1, e[0]}; Physical Volume("slab") = {e[1]};
            """)
        for options in (["-order", "2"], ["-bin", "-part_ghosts"]):
            # A Gmsh built without ANN cannot pair these nodes. It fails, but saves the link.
            subprocess.run(["gmsh", "-3", "-part", "3", *options, "mesh.geo"], cwd=self.directory,
                           capture_output=True, check=False)
            self.assertIn("periodic: 9 faces by (0, 0, 1)", self.nsfr("check", "case.prm").stdout)

    def test_one_file_of_a_split_mesh_is_refused(self):
        for options in (["-format", "msh41"], ["-bin", "-part_ghosts"], ["-part_no_topo"],
                        ["-format", "msh22"]):
            self.mesh("", "-part", "3", "-part_split", *options)
            for part in (1, 3):
                self.assertRegex(self.check(f"Mesh/File=mesh_{part}.msh", status=2),
                                 f"only partition {part}.*-part_split")
        (self.directory / "mesh_1.msh").rename(self.directory / "mesh.msh")
        self.assertIn("may be one piece of a split mesh", self.check())


if __name__ == "__main__":
    unittest.main()
