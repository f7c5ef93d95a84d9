"""Whole runs on meshes that adapt: the indicator, the cap, the outputs and checkpoints."""

import resource
import struct
import subprocess
import unittest

import meshio
import numpy as np

from commands import SOURCE
from run_support import RunTestCase

# An isentropic vortex that crosses the seams of [-5, 5]² along the diagonal, in 10 units of time.
X, Y = ("(({0} - t + 5) - 10*floor(({0} - t + 5)/10) - 5)".format(axis) for axis in "xy")
R2 = f"({X}^2 + {Y}^2)"
HEAT = f"(1 - depth*exp(1 - {R2}))"
VORTEX = (f"{HEAT}^2.5; 1 - swirl*{Y}*exp((1 - {R2})/2); 1 + swirl*{X}*exp((1 - {R2})/2);"
          f"{HEAT}^3.5")


class AdaptiveRuns(RunTestCase):
    def write_vortex(self, **adaptivity):
        self.write_case(
            Equation={"Name": "euler", "Dimension": 2},
            Mesh={"Lower corner": -5, "Upper corner": 5, "Cells": 6, "Periodic": "x, y",
                  "Mapping": "x + 0.3*sin(pi*y/5); y + 0.3*sin(pi*x/5)"},
            Adaptivity={"Levels": 2, **adaptivity},
            Fields={"Constants": "swirl=5/(2*pi), depth=swirl^2/7", "Exact": VORTEX},
            Output={"History every": 5})

    def column(self, name, file="history.csv", out="out"):
        return np.array([float(row[name]) for row in self.rows(f"{out}/{file}")])

    def error(self):
        return self.summary("out")["errors"]["l2"]["density"]

    def test_a_vortex_crosses_the_seams_under_a_moving_region_and_keeps_its_mass(self):
        self.write_vortex(Indicator="none", Region=f"2*({R2} < 4)")
        self.run_case("Time/End=40")
        mass, cells = self.column("integral_density"), self.column("cells")
        self.assertLess(np.abs(mass / mass[0] - 1).max(), 1e-12)
        self.assertGreater(len(set(cells)), 5)
        self.assertLess(cells.max(), 24**2 / 2)
        self.assertLess(self.error(), 0.05)
        self.assertLess(np.diff(self.column("entropy")).max(), 0)

    def test_the_indicator_follows_a_vortex_alike_on_any_number_of_ranks(self):
        self.write_vortex()
        self.run_case("Time/End=6", "Adaptivity/Levels=0")
        coarse = self.error()
        self.run_case("Time/End=6")
        cells, adapted = self.column("cells"), self.error()
        self.assertLess(adapted, coarse / 15)
        self.assertLess(cells.max(), 24**2)
        summary = self.summary("out")
        self.assertEqual(summary["cells"], cells[-1])
        self.assertAlmostEqual(summary["point_stages"] / summary["rhs_evaluations"] / 16,
                               cells.mean(), delta=0.03 * cells.mean())
        for ranks in 2, 5:
            self.run_case("Time/End=6", ranks=ranks)
            np.testing.assert_array_equal(self.column("cells"), cells)
            self.assertAlmostEqual(self.error(), adapted, delta=1e-11)

    def test_a_resolved_flow_is_left_alone(self):
        self.write_vortex()
        wave = "1 + 0.3*sin(pi*(x + y - 0.8*t)/5); 0.5; 0.3; 1"
        for flow in "1; 0.5; 0.3; 1", wave:
            self.run_case("Time/End=3", "Mesh/Cells=10", f"Fields/Exact={flow}")
            self.assertEqual(set(self.column("cells")), {100})

    def test_a_jump_in_a_face_is_refined_before_the_first_step_in_any_units(self):
        self.case = SOURCE / "prm/euler/sod.prm"
        tube = ["Mesh/Cells=16", "Fields/Exact=", "Adaptivity/Levels=3"]
        counts = []
        for density, speed in (1, 1), (1024, 256):
            p = density * speed**2
            self.run_case(*tube, f"Time/End=0.2/{speed}",
                          f"Fields/Initial={density}*if(x < 0.5, 1, 0.125); 0; "
                          f"{p}*if(x < 0.5, 1, 0.1)")
            counts.append(self.column("cells"))
        self.assertGreater(counts[0][0], 16 + 2 * 7)
        self.assertLess(counts[0].max(), 128 * 0.7)
        np.testing.assert_allclose(counts[1][[0, -1]], counts[0][[0, -1]], atol=2)

    def test_max_cells_is_kept_and_used(self):
        self.write_vortex(Levels=4, **{"Max cells": 120})
        self.run_case("Time/End=5")
        cells = self.column("cells")
        self.assertLessEqual(cells.max(), 120)
        self.assertGreater(cells.min(), 0.6 * 120)
        capped = self.error()
        self.run_case("Time/End=5", "Adaptivity/Levels=0")
        self.assertLess(capped, self.error() / 3)

    def test_a_run_resumes_to_the_bit_or_on_other_ranks(self):
        self.write_vortex()
        outputs = ["Output/Checkpoint interval=1", "Output/Probes=0.4, 0.3; 2, 2",
                   "Output/Average from=0.5"]
        for ranks, extra in (1, []), (2, []), (2, ["Time/Local steps=true"]):
            with self.subTest(ranks=ranks, extra=extra):
                whole, parts = self.directory / "whole", self.directory / "parts"
                self.run_case(*outputs, *extra, "Time/End=3", "--overwrite", out=whole, ranks=ranks)
                self.run_case(*outputs, *extra, "Time/End=2", "--overwrite", out=parts, ranks=ranks)
                self.run_case(*outputs, *extra, "Time/End=3", "--resume", out=parts, ranks=ranks)
                for name in "history.csv", "probes.csv", sorted(whole.glob("*.vtu"))[-1].name:
                    self.assertEqual((parts / name).read_bytes(), (whole / name).read_bytes(), name)
                self.assertEqual(self.summary("parts")["point_stages"],
                                 self.summary("whole")["point_stages"])
        checkpoint = sorted(whole.glob("*.nsfr"))[-1].read_bytes()
        self.assertEqual(struct.unpack_from("<I", checkpoint, 16), (2,))
        self.run_case(*outputs, *extra, "Time/End=4", "--resume", out=whole, ranks=1)
        self.run_case(*outputs, *extra, "Time/End=4", "--resume", out=parts, ranks=3)
        np.testing.assert_allclose(self.column("density", "probes.csv", "parts"),
                                   self.column("density", "probes.csv", "whole"), atol=1e-11)

    def test_probes_and_averages_follow_the_mesh(self):
        self.write_vortex(Indicator="none", Region="2*(abs(x - 4*t + 3) < 1.5)")
        self.run_case("Fields/Exact=1 + 0.1*sin(pi*(x - t)/5); 1; 0; 1", "Time/End=2",
                      "Output/Probes=0.3, 0.1", "Output/Average from=0")
        time = self.column("time", "probes.csv")
        np.testing.assert_allclose(self.column("density", "probes.csv"),
                                   1 + 0.1 * np.sin(np.pi * (0.3 - time) / 5), atol=2e-4)
        solution = meshio.read(sorted(self.out.glob("*.vtu"))[-1])
        phase = np.pi * solution.points[:, 0] / 5
        mean = 1 + 0.25 / np.pi * (np.cos(phase - 0.4 * np.pi) - np.cos(phase))
        np.testing.assert_allclose(solution.point_data["mean_density"].ravel(), mean, atol=2e-4)

    def test_a_new_run_starts_from_an_adapted_checkpoint_with_other_levels(self):
        self.write_vortex()
        first = self.directory / "first"
        self.run_case("Time/End=1", "Output/Checkpoint interval=1", out=first)
        mass = self.column("integral_density", out="first")[-1]
        self.run_case("Time/End=1.2", f"Fields/Initial checkpoint={first}", "Adaptivity/Levels=1")
        self.assertLessEqual(self.column("cells").max(), 144)
        self.assertAlmostEqual(self.column("integral_density")[-1], mass, delta=1e-12 * mass)
        self.run_case("Time/End=1.2", f"Fields/Initial checkpoint={first}", "Adaptivity/Levels=0")
        self.assertEqual(self.summary("out")["cells"], 36)

    def test_a_steady_solve_adapts_between_solves(self):
        layer = "tanh(20*(y - 0.5*x - 0.5))"
        self.write_case(Equation={"Name": "advection", "Dimension": 2, "Velocity": "1, 0.5"},
                        Mesh={"Cells": 4}, Scheme={"Degree": 2},
                        Boundary_default={"Type": "state", "State": layer},
                        Fields={"Exact": layer, "Initial": "0"}, Time={"Integrator": "steady"})
        self.run_case("Mesh/Cells=32")
        uniform = self.summary("out")["errors"]["l2"]["u"]
        self.run_case("Adaptivity/Levels=3")
        self.assertLess(self.summary("out")["errors"]["l2"]["u"], 1.01 * uniform)
        self.assertLess(self.summary("out")["cells"], 32**2 * 0.7)

    def write_burgers(self, **fields):
        self.write_case(Mesh={"Periodic": "x"}, Adaptivity={"Levels": 3}, Fields=fields,
                        Output={"History every": 1})

    def test_what_a_source_or_a_steepening_wave_makes_is_refined_in_time(self):
        self.write_burgers(Initial="0", Source="0.01*exp(-500*(x - 1.1)^2)")
        self.run_case()
        self.assertGreater(self.summary("out")["cells"], 16)
        self.write_burgers(Initial="0.5 + sin(pi*x)")
        self.run_case("Time/End=0.32", "Scheme/Shock capturing=true")  # as the shock forms
        self.assertGreater(self.summary("out")["cells"], 8)

    def test_smaller_cells_draw_a_warning_for_a_fixed_step_and_are_no_collapse(self):
        self.write_burgers(Initial="1")
        fixed = ["Adaptivity/Indicator=none", "Adaptivity/Region=3*(t > 0.1)", "Time/Step=0.02"]
        self.assertIn("above the stability limit", self.run_case(*fixed, "Time/End=0.16"))
        self.run_case(fixed[0], "Adaptivity/Levels=16", "Time/Max steps=5",
                      "Adaptivity/Region=if(t > 0.05, -log(abs(x - 1))/log(2), 0)")

    def test_a_resumed_run_changes_its_mesh_only_if_the_section_has_changed(self):
        self.write_vortex(Levels=3, Indicator="none", Region="3*((x - 1)^2 + y^2 < 7)",
                          **{"Max cells": 200})
        self.run_case("Time/End=0.1", "Output/Checkpoint interval=0.1")
        self.run_case("Time/End=0.2", "--resume")
        self.assertEqual(len(set(self.column("cells"))), 1)
        self.run_case("Time/End=0.21", "--resume", "Adaptivity/Max cells=60")
        self.assertLessEqual(self.summary("out")["cells"], 60)

    def test_bad_settings_are_refused_with_their_cause(self):
        self.write_vortex()
        for setting, cause in (("Max cells=20", "36 cells before"), ("Boundaries=wing:1", "wing"),
                               ("Boundaries=wing", "gives no level"), ("Levels=99", "Levels"),
                               ("Region=sqrt(x)", "no value at")):
            self.assertIn(cause, self.run_case("Adaptivity/" + setting, status=2))
        self.assertIn("the memory holds only",
                      self.run_case("Adaptivity/Levels=18", "Adaptivity/Region=18", status=2))

    def test_a_mesh_beyond_the_memory_is_capped_with_a_warning(self):
        self.write_vortex(Levels=18)
        limit = 150 << 20
        jump = "Fields/Exact=1 + (x + 0.3*y > 0.1); 0; 0; 1"
        result = subprocess.run(
            self.case_command(jump, "Time/Max steps=1", "Scheme/Shock capturing=true"), text=True,
            capture_output=True, check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (limit, limit)))
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("the memory holds only", result.stderr)
        self.assertGreater(self.summary("out")["cells"], 1000)


if __name__ == "__main__":
    unittest.main()
