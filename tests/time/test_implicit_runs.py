"""The implicit integrators as a user meets them: statuses, history, checkpoints and check."""

import re
import unittest

from run_support import RunTestCase


class Implicit(RunTestCase):
    def setUp(self):
        super().setUp()
        self.write_case(
            Equation={"Name": "navier-stokes", "Dimension": 2, "Viscosity": 0.02},
            Mesh={"Cells": 4},
            Scheme={"Degree": 2},
            Fields={"Initial": "1; 0.3; 0; 1"},
            Boundary_default={"Type": "farfield"},
            **{"Boundary_y-": {"Type": "no-slip-wall"}},
            Time={"Integrator": "steady"},
            Output={"History every": 1, "Solution interval": "none", "Checkpoint interval": 100})

    def history(self):
        return self.rows(self.out / "history.csv")

    def test_steady_gives_status_3_until_it_has_converged_and_resumes_to_the_bit(self):
        whole = self.directory / "whole"
        self.run_case("Scheme/Degree=4", out=whole, ranks=2)
        message = self.run_case("Scheme/Degree=4", "Time/Max steps=1", status=3, ranks=2)
        self.assertRegex(message, "unconverged at step 1.*the residual is.*only to degree.*Try")
        self.assertEqual(self.summary(self.out)["status"], "diverged")
        self.run_case("Scheme/Degree=4", "--resume", ranks=2)
        self.assertEqual(self.summary(self.out)["status"], "finished")
        self.assertEqual((self.out / "history.csv").read_text(),
                         (whole / "history.csv").read_text())
        residuals = [float(row["residual"]) for row in self.history()]
        self.assertEqual(residuals[0], 1)
        self.assertLessEqual(residuals[-1], 1e-10)

    def test_sdirk_resumes_to_the_bit(self):
        for integrator in ("sdirk2", "sdirk4"):
            settings = ["Time/Integrator=" + integrator, "Time/End=2", "Time/CFL=5"]
            whole, self.out = self.directory / "whole", self.directory / integrator
            self.run_case(*settings, "--overwrite", out=whole)
            self.run_case(*settings, "Time/Max steps=2")
            self.run_case(*settings, "--resume")
            self.assertGreater(len(self.history()), 4)
            self.assertEqual((self.out / "history.csv").read_text(),
                             (whole / "history.csv").read_text())

    def test_a_steady_state_starts_a_run_in_time_but_does_not_resume_as_one(self):
        self.run_case()
        energy = float(self.history()[-1]["kinetic_energy"])
        self.assertIn("only one is steady", self.run_case("Time/Integrator=rk4", "--resume",
                                                          status=2))
        steady, self.out = self.out, self.directory / "marched"
        self.run_case("Time/Integrator=rk4", f"Fields/Initial checkpoint={steady}")
        self.assertEqual(float(self.history()[0]["time"]), 0)
        self.assertAlmostEqual(float(self.history()[-1]["kinetic_energy"]) / energy, 1, places=8)

    def test_what_cannot_work_is_refused(self):
        for setting, cause in (("Time/Relaxation=true", "no relaxation"),
                               ("Time/Step=0.1", "a step of its own"),
                               ("Fields/Source=0; t; 0; 0", "no steady state")):
            self.assertIn(cause, self.run_case(setting, status=2))

    def test_check_states_the_memory_of_one_block_for_each_cell_in_3d(self):
        text = self.nsfr("check", self.case, "--set", "Equation/Dimension=3",
                         "--set", "Fields/Initial=1; 0.3; 0; 0; 1",
                         "--set", "Scheme/Degree=4").stdout
        megabytes = float(re.search(r"([\d.]+) MB of that .* block-jacobi", text)[1])
        blocks = 4**3 * (5 * 5**3)**2 * 4 / 1e6
        self.assertTrue(blocks < megabytes < 2 * blocks, text)


if __name__ == "__main__":
    unittest.main()
