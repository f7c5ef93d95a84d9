"""The number of steps that `nsfr check` predicts, against that which the run takes."""

import re
import unittest

from commands import SOURCE, WAVE, CommandTest, overrides


class Forecast(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("wave.prm", WAVE)

    def assert_predicts(self, case, *settings, within, ranks=1):
        text = self.nsfr("check", case, *overrides(*settings), ranks=ranks).stdout
        self.nsfr(case, "--output", "out", "--overwrite", *overrides(*settings))
        steps = self.summary("out")["steps"]
        self.assertAlmostEqual(int(re.search(r"to the end: (\d+)\n", text)[1]), steps,
                               delta=within * steps, msg=text)

    def test_shock_capturing_starts_with_short_steps(self):
        self.assert_predicts("wave.prm", "Scheme/Shock capturing=true", "Time/End=20", within=0)

    def test_a_jump_breaks_into_faster_waves(self):
        self.assert_predicts(SOURCE / "prm/euler/sod.prm", within=0.1, ranks=2)

    def test_adaptive_steps_follow_the_tolerance(self):
        self.assert_predicts("wave.prm", "Time/Integrator=adaptive", "Time/Tolerance=1e-10",
                             "Mesh/Cells=32", "Time/End=4", within=0.1)

    def test_implicit_steps_land_on_output_times(self):
        self.assert_predicts("wave.prm", "Time/Integrator=sdirk2", "Time/CFL=20",
                             "Output/Solution interval=0.15", within=0)

    def test_implicit_steps_grow_back_after_a_cautious_start(self):
        self.assert_predicts("wave.prm", "Equation/Name=navier-stokes", "Equation/Viscosity=0.1",
                             "Fields/Exact=1 + 0.1*sin(pi*x); 0; 1", "Time/Integrator=sdirk2",
                             "Time/CFL=20000", "Time/End=100", within=0.1)

    def test_a_run_that_ends_among_the_trial_steps_is_counted_exactly(self):
        self.assert_predicts("wave.prm", "Scheme/Shock capturing=true", "Time/End=0.1", within=0)

    def test_a_trial_step_that_fails_is_reported(self):
        settings = overrides("Equation/Name=euler", "Fields/Exact=1; 0; 1",
                             "Fields/Source=0; 0; -1000", "Scheme/Shock capturing=true")
        text = self.nsfr("check", "wave.prm", *settings).stdout
        self.nsfr("wave.prm", *settings, status=3)
        self.assertIn(f"step {self.summary('output/wave')['steps'] + 1} will fail", text)


if __name__ == "__main__":
    unittest.main()
