"""nsfr-plot takes the variables' names and exact values from the run."""

import shutil
import unittest

import numpy as np

from commands import SOURCE, overrides
from plot_support import PlotTestCase, boxes, solution


def curves(figure):
    return {(axes.get_ylabel(), line.get_label()): line.get_data()
            for axes in figure.axes for line in axes.lines}


class ExactTest(PlotTestCase):
    def test_the_error_shows_between_the_nodes(self):
        self.run_wave("out", "Fields/Exact=x^3", "Scheme/Degree=2", "Scheme/Quadrature=lobatto",
                      "Mesh/Cells=1", "Time/End=0")
        (self.directory / "out/case.prm").unlink()
        (self.directory / "out/summary.json").unlink()  # as while the run goes on
        x, error = curves(self.figures("out")["profile"])["error_u", "out, t = 0"]
        # That of the parabola through 0, 1 and 2, at the run's 17 points.
        given = np.isclose(8 * x, np.rint(8 * x))
        self.assertEqual(len(np.unique(x[given].round(9))), 17)
        np.testing.assert_allclose(error[given], -(x * (x - 1) * (x - 2))[given], atol=2e-6)

    def test_an_exact_jump_stays_sharp_and_does_not_ring(self):
        self.run_wave("out", "Fields/Exact=if(x < 0.7 + t, 1, 0)", "Time/End=0.1", "Mesh/Cells=4")
        x, exact = curves(self.figures("out")["profile"])["u", "exact"]
        away = abs(x - 0.8) > 0.5 / 24
        np.testing.assert_allclose(exact[away], x[away] < 0.8, atol=1e-12)

    def test_a_jump_in_a_face_is_no_error(self):
        run = self.run_wave("out", "Fields/Exact=if(x < 1, 1, 0)", "Time/End=0", "Mesh/Cells=4")
        values = solution.read_solution(run, None).sample(["exact_u", "error_u"], 6)
        self.assertEqual(np.ptp(values["exact_u"]), 1)
        np.testing.assert_allclose(values["error_u"], 0, atol=1e-6)

    def test_a_steady_solve_does_not_take_its_step_for_the_time(self):
        run = self.run_wave("out", "Fields/Exact=1 + t", "Fields/Initial=0", "Mesh/Periodic=",
                            "Boundary default/Type=state", "Boundary default/State=1",
                            "Time/Integrator=steady")
        last = solution.read_solution(run, None)
        self.assertGreater(last.time, 0)
        np.testing.assert_array_equal(last.exact["u"], 1)

    def test_each_variable_gets_its_own_values_on_any_grid_and_ranks(self):
        for dimension, cells, ranks, points in ((2, 3, 2, 25), (2, 50, 1, 4), (3, 4, 3, 7)):
            formulas = ["2 + x*y", *["x - t", "y + 1", "z*z"][:dimension], "3 + y - t"]
            run = self.run_wave("out", "Equation/Name=euler", "Equation/Velocity=",
                                f"Equation/Dimension={dimension}", f"Mesh/Cells={cells}",
                                "Mesh/Periodic=", "Boundary default/Type=state", "Time/End=1e-3",
                                "Mesh/Mapping=x; y + x^2/4" + "; z" * (dimension == 3),
                                "Fields/Exact=" + ";".join(formulas), ranks=ranks)
            last = solution.read_solution(run, None)
            names = ["density", *[f"velocity_{axis}" for axis in "xyz"[:dimension]], "pressure"]
            self.assertEqual(last.primitive, names)
            self.assertEqual(last.exact["density"].shape[1], points)
            values = last.sample([f"exact_{name}" for name in names], points - 1)
            for name, formula in zip(names, formulas):
                np.testing.assert_allclose(values[f"exact_{name}"],
                                           eval(formula, {"t": 1e-3}, values), atol=1e-6)

    def test_variables_of_any_name_are_drawn(self):
        cells = boxes(1, 2, lambda corner, width: False)
        fields = dict.fromkeys(["b_x", "psi", "pressure"], cells[0])
        self.write_run("out", cells, fields, {"unasked": cells[0], **fields})
        self.assertEqual([axes.get_ylabel() for axes in self.figures("out")["profile"].axes],
                         ["b_x", "psi", "pressure"])

    def test_a_directory_of_release_0_1_is_drawn_without_its_exact_solution(self):
        self.write("old/solution.pvd", '<DataSet timestep="0" part="0" file="first.vtu"/>')
        self.write("old/case.prm", "subsection Fields\n  set Exact = x + 2*y + 3*z\nend\n")
        shutil.copy(SOURCE / "tests/output/fields/release_0_1.vtu",
                    self.directory / "old/first.vtu")
        result = self.plot("old", "--fields", "u,error_u")
        self.assertEqual(result.stdout, "Wrote old/field.png\n")
        self.assertEqual(result.stderr.count("Repeat the run"), 1)

    def test_a_case_without_an_exact_solution_writes_none(self):
        self.nsfr("wave.prm", "--output", "out", *overrides("Fields/Exact=", "Fields/Initial=x"))
        self.assertNotIn(b"exact_", (self.directory / "out/solution_00001.vtu").read_bytes())
        result = self.plot("out", "--fields", "error_u", status=2)
        self.assertIn("no field 'error_u'", result.stderr)


if __name__ == "__main__":
    unittest.main()
