"""nsfr-plot: the numbers behind its pictures, and the command itself."""

import contextlib
import io
import itertools
import unittest

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg

from plot_support import (Plane, PlotTestCase, Reference, base, chart, open_runs, profiles,
                          solution, surface_of)


class PlotTest(PlotTestCase):
    def test_profiles_overlay_with_the_exact_solution_and_a_reference(self):
        self.run_wave("a/out", "Output/Probes=0.5", "Mesh/Cells=16")
        self.run_wave("b/out", "Scheme/Degree=6", ranks=2)
        self.write("given.csv", "\ufeff# A comment\nx, u\n0.5, -1\n1.5, 1\n")
        figures = self.figures("a/out", "b/out", references=["given.csv"])
        self.assertEqual(set(figures), {"profile", "history", "probes"})
        lines = figures["profile"].axes[0].lines
        self.assertEqual([line.get_label() for line in lines],
                         ["a/out, t = 1", "b/out, t = 1", "exact", "given.csv"])
        for line in lines:
            x, u = line.get_data()
            self.assertGreater(np.diff(x).min(), -1e-12)
            np.testing.assert_allclose(u, np.sin(np.pi * (x - 1)), atol=1e-4)

    def test_fields_and_slices_follow_curved_cells(self):
        # The maps are quadratic and keep areas, and the field is linear: degree 3 holds them.
        for dimension, mapping in ((2, "x; y + x^2/4"), (3, "x; y + x^2/4; z + x*y/9")):
            run = self.run_wave(f"out{dimension}", f"Equation/Dimension={dimension}",
                                "Equation/Velocity=" + ",".join("1" * dimension), "Mesh/Cells=3",
                                "Mesh/Periodic=", "Boundary default/Type=state", "Time/End=1e-3",
                                "Mesh/Mapping=" + mapping, "Fields/Exact=x + 2*y + 3*z", ranks=2)
            first = solution.read_solution(run, time=0)
            surface = surface_of(first, ["u", "error_u"], Plane("z", 1), None)
            x, y, u = (surface.values[name] for name in "xyu")
            np.testing.assert_allclose(u, x + 2 * y + 3 * (dimension == 3), atol=3e-5)
            np.testing.assert_allclose(surface.values["error_u"], 0, atol=3e-5)
            corners = np.stack([x, y], axis=-1)[surface.triangles]
            area = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() / 2
            self.assertAlmostEqual(area, 4, delta=1e-4)
        first = solution.read_solution(open_runs([self.directory / "out2"])[0], time=0)
        for position in (0, 1, 4 / 3, 2):  # a wall, a cell's middle, a face, a wall
            y, u = (profiles.along_line(first, ["u"], Plane("x", position))[1][n] for n in "yu")
            np.testing.assert_allclose(u, position + 2 * y, atol=2e-5)
            np.testing.assert_allclose(y[[0, -1]] - position**2 / 4, [0, 2], atol=1e-3)
        self.assertIn("out3/field.png", self.plot("out3").stdout)
        self.assertIn("misses the mesh", self.plot("out3", "--slice", "x=5", status=2).stderr)

    def test_a_steady_solve_is_drawn_against_its_steps_and_no_label_is_hidden(self):
        self.run_wave("out", "Equation/Name=navier-stokes", "Equation/Dimension=2",
                      "Equation/Viscosity=0.05", "Equation/Body force=0.02, 0", "Mesh/Cells=2, 4",
                      "Fields/Initial=1; 0; 0; 1", "Fields/Exact=1; 0.2*y*(2 - y); 0; 1",
                      "Boundary default/Type=no-slip-wall", "Boundary default/Temperature=1",
                      "Time/Integrator=Steady", "Output/History every=1", "Output/Probes=1, 1",
                      "Scheme/Quadrature=lobatto")
        figures = self.figures("out", per_volume=True)
        for name in ("history", "probes"):
            self.assertEqual({axes.get_xlabel() for axes in figures[name].axes}, {"step"})
        curves = {axes.get_ylabel(): axes.lines[0].get_ydata() for axes in figures["history"].axes}
        self.assertFalse(curves.keys() & {"time", "dt", "dissipation_rate"})
        last = self.rows("out/history.csv")[-1]
        for name, divisor in (("cfl", 1), ("residual", 1), ("kinetic_energy", 4)):
            self.assertAlmostEqual(curves[name][-1] * divisor / float(last[name]), 1)

        canvas = FigureCanvasAgg(figures["field"])
        canvas.draw()
        boxes = [axes.get_tightbbox(canvas.get_renderer()) for axes in canvas.figure.axes]
        self.assertLessEqual(max(box.x1 for box in boxes), canvas.figure.bbox.x1)
        self.assertFalse(any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2)))

    def test_a_lone_point_is_marked(self):
        curve = chart.Curve("a", np.array([0, 1]), np.array([np.nan, 2]))
        figure = chart.draw_chart([chart.Panel("time", "dt", [curve])], "")
        self.assertEqual(figure.axes[0].lines[0].get_marker(), ".")

    def reference_points(self, text, encoding="utf-8"):
        """Those that a panel of u against x gets, and the warnings."""
        self.write("given.csv", text, encoding)
        panel = chart.Panel("x", "u")
        with contextlib.redirect_stderr(io.StringIO()) as warnings:
            Reference(self.directory / "given.csv").add_to(panel)
        return list(zip(panel.curves[0].x, panel.curves[0].y)), warnings.getvalue()

    def test_reference_files_as_people_save_them(self):
        for text, encoding in (("x\tu\r\n0.5\t-1\r\n2\t3\r\n", "utf-16"),
                               ("sep=;\nx;u\n0,5;−1\n2;3\n;\n", "utf-8-sig"),
                               ("  X    U\n 5d-1  -1\n# of 1982\n 2  3\n", "utf-8"),
                               ('Table 1; é,,\n\nx,u,by\n.5,-1,"a, b"\n1,,\n2,3,c', "cp1252"),
                               ("x,\tu\n0.5,\t-1\n2,\t3\n", "utf-8"),
                               ("x,u,by\n0.5,-1,a; b\n2,3,c; d\n", "utf-8"),
                               ("U,x,u\n7,0.5,-1\n7,2,3\n", "utf-8")):
            with self.subTest(text):
                self.assertEqual(self.reference_points(text, encoding), ([(0.5, -1), (2, 3)], ""))

    def test_what_a_reference_file_loses_is_named(self):
        points, warnings = self.reference_points("x,u\n0,1\n0,5,2\n1,about 3\n")
        self.assertEqual(points, [(0, 1)])
        self.assertRegex(warnings, r"given.csv:3: 3 values.*\n.*given.csv:4: 'about 3'.*\n$")
        for text in ("", "x,u\n", "x\n1\n2\n"):
            with self.assertRaisesRegex(base.BadInput, "is no table"):
                self.reference_points(text)

    def test_convergence_shows_the_orders_of_the_study(self):
        self.nsfr("study", "wave.prm", "--vary", "Mesh/Cells=4|8|16", "--vary", "Scheme/Degree=1|3")
        lines = self.figures("output/wave")["convergence"].axes[0].lines
        orders = [float(row["order_u"]) for row in self.rows("output/wave/study.csv")[-2:]]
        self.assertEqual([line.get_label() for line in lines],
                         [f"Degree {p} (order {order:.2f})" for p, order in zip((1, 3), orders)])
        self.assertEqual(list(lines[0].get_xdata()), [4, 8, 16])

    def test_the_command_writes_pictures_and_explains_bad_input(self):
        odd = "_a $\\b$ é"
        self.nsfr("fourier", "--output", odd)
        self.nsfr("fourier", "--correction", "hu", "--output", "hu")
        self.write("other.csv", "a,b\n1,2\n")
        self.assertIn("other.csv was not drawn", self.plot("hu", odd, "-r", "other.csv").stderr)
        self.assertEqual((self.directory / "hu/compare_fourier.png").read_bytes()[1:4], b"PNG")
        self.assertIn("is not a directory", self.plot("missing", status=2).stderr)
        self.assertIn("holds no output", self.plot(".", status=2).stderr)
        self.assertIn("--output", self.plot("hu", "--output", "wave.prm/in", status=4).stderr)

    def test_a_run_that_diverged_is_drawn_and_a_damaged_file_is_named(self):
        run = self.run_wave("out", "Time/Step=1", "Time/End=1e4", "Output/History every=1",
                            status=3)
        self.assertEqual(self.plot("out").stderr, "")
        path = run.solution_files()[0]
        path.write_bytes(path.read_bytes()[:500])
        with self.assertRaisesRegex(base.BadInput, "solution_00000.vtu is damaged"):
            solution.read_solution(run, time=0)


if __name__ == "__main__":
    unittest.main()
