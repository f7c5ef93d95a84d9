"""Steady flows against theory: the NACA 0012 aerofoil and Blasius's boundary layer."""

import math
import os
import pathlib
import subprocess
import unittest

from commands import SOURCE, CommandTest, overrides

AEROFOIL = SOURCE / "prm/euler/naca0012.prm"
PLATE = SOURCE / "prm/navier_stokes/flat_plate.prm"
PUBLIC_MESH = pathlib.Path(os.environ.get("NSFR_SHARED_DIR", ""), "meshes/philip_naca0012.msh")
# At Mach 0.5; doc/validation.md has the sources.
LIFT = 0.286  # at 2 degrees
PUBLISHED_LIFT = 0.17978  # Vassberg and Jameson's aerofoil at 1.25 degrees


class SteadyFlows(CommandTest):
    def solve(self, case, *settings, ranks=1):
        """Gives the last row of the history."""
        self.nsfr(case, "--output", "out", *overrides("Output/Solution interval=none", *settings),
                  ranks=ranks)
        last = {name: float(value) for name, value in self.rows("out/history.csv")[-1].items()}
        summary = self.summary("out")
        print(f"{case.name} {settings}: {summary['steps']} steps,",
              f"{summary['timing']['seconds_stepping']:.1f} s")
        self.assertLessEqual(last["residual"], 1e-10)
        self.assertLess(summary["steps"], 100)
        return last

    def lift(self, case, wall, degrees, *settings):
        """Also checks that at p = 3 the drag is near its exact value, zero."""
        last = self.solve(case, f"Fields/Constants=mach=0.5, alpha={degrees}*pi/180", *settings)
        alpha = math.radians(degrees)
        x, y = last["force_x_" + wall], last["force_y_" + wall]
        lift = y * math.cos(alpha) - x * math.sin(alpha)
        drag = x * math.cos(alpha) + y * math.sin(alpha)
        print(f"lift {lift:.5f}, drag {drag:.2e}")
        if "Scheme/Degree=2" not in settings:
            self.assertLess(abs(drag), 5e-4)
        return lift

    def test_aerofoil_example(self):
        self.assertAlmostEqual(self.lift(AEROFOIL, "aerofoil", 2) / LIFT, 1, delta=0.01)

    def test_aerofoil_of_vassberg_and_jameson(self):
        # Theirs keeps the original thickness formula, extended to where it closes.
        geometry = AEROFOIL.with_suffix(".geo").read_text()
        for ours, theirs in (("chord = 1;", "chord = 1.008930411365;"), ("0.1036", "0.1015"),
                             ("radius = 200;", "radius = 150;")):
            self.assertIn(ours, geometry)
            geometry = geometry.replace(ours, theirs)
        self.write("naca0012.geo", geometry)
        self.write("naca0012.prm", AEROFOIL.read_text())
        subprocess.run(["gmsh", "-2", "-v", "2", "naca0012.geo"], cwd=self.directory, check=True)
        lift = self.lift(self.directory / "naca0012.prm", "aerofoil", 1.25)
        self.assertAlmostEqual(lift / PUBLISHED_LIFT, 1, delta=0.01)

    @unittest.skipUnless(PUBLIC_MESH.exists(), "needs the public meshes")
    def test_aerofoil_on_a_public_mesh(self):
        text = AEROFOIL.read_text().replace("naca0012.msh", str(PUBLIC_MESH))
        text = text.replace("Boundary farfield", "Boundary 1004").replace("aerofoil", "1001")
        self.write("public.prm", text)
        case = self.directory / "public.prm"
        lift = self.lift(case, "1001", 2)
        self.assertAlmostEqual(self.lift(case, "1001", 2, "Scheme/Degree=2") / lift, 1, delta=0.01)
        # This mesh is lopsided at the trailing edge, which shifts the lift alike at every angle.
        self.assertAlmostEqual((lift - self.lift(case, "1001", -2)) / 2 / LIFT, 1, delta=0.01)

    def test_skin_friction_of_a_flat_plate(self):
        for ranks in (1, 2):
            self.solve(PLATE, ranks=ranks)
            ratios = [float(row["friction_x"]) * math.sqrt(1e5 * float(row["x"])) / 0.664
                      for row in self.rows("out/wall_plate.csv") if 0.05 < float(row["x"]) < 0.9]
            print(f"friction over Blasius's: {min(ratios):.4f} to {max(ratios):.4f}")
            self.assertGreater(len(ratios), 20)
            self.assertLess(max(abs(ratio - 1) for ratio in ratios), 0.03)


if __name__ == "__main__":
    unittest.main()
