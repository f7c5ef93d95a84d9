"""Studies from the command line and from a Study section."""

import os
import unittest
import unittest.mock

from commands import NSFR, WAVE
from run_support import RunTestCase


class Studies(RunTestCase):
    def setUp(self):
        super().setUp()
        self.write("wave.prm", WAVE)

    def test_orders_in_space_on_two_ranks(self):
        with unittest.mock.patch.dict(os.environ, TERM="xterm"):
            log = self.nsfr("study", "wave.prm", "--vary", "mesh/cells=12|18", "--vary",
                            "Scheme/Degree=2|3", "--set", "Time/CFL=0.2", ranks=2).stdout
        self.assertNotIn("\033", log)
        rows = self.rows("output/wave/study.csv")
        self.assertEqual(list(rows[0])[:5],
                         ["Mesh/Cells", "Scheme/Degree", "status", "l2_u", "order_u"])
        self.assertEqual([row["order_u"] for row in rows[:2]], ["", ""])
        for row in rows[2:]:
            self.assertAlmostEqual(float(row["order_u"]), int(row["Scheme/Degree"]) + 1, delta=0.2)

    def test_orders_in_time_after_a_run_that_diverges(self):
        self.nsfr("study", "wave.prm", "--vary", "Time/Step=0.1|1/200|1/400",
                  "--set", "Time/End=20", "--set", "Scheme/Degree=8",
                  "--set", "Time/Integrator=ssprk33")
        rows = self.rows("output/wave/study.csv")
        self.assertEqual([row["status"] for row in rows], ["diverged", "finished", "finished"])
        self.assertEqual(rows[0]["l2_u"], "")
        self.assertAlmostEqual(float(rows[2]["order_u"]), 3, delta=0.05)

    def test_a_box_refined_in_one_direction(self):
        self.nsfr("study", "wave.prm", "--vary", "Mesh/Cells=8,1|16,1", "--set", "Time/CFL=0.2",
                  "--set", "Equation/Dimension=2", "--set", "Equation/Velocity=1,0",
                  "--set", "Mesh/Periodic=x,y")
        finer = self.rows("output/wave/study.csv")[1]
        self.assertAlmostEqual(float(finer["order_u"]), 4, delta=0.2)

    def test_no_run_starts_if_a_later_one_is_invalid(self):
        message = self.nsfr("study", "wave.prm", "--vary", "Scheme/Degree=2|1", "--vary",
                            "Scheme/Correction=dg|plus|hv", status=2).stderr
        self.assertIn("Scheme/Degree = 1, Scheme/Correction = plus", message)
        self.assertEqual(message.count("Did you mean 'hu'"), 1)
        self.assertFalse((self.directory / "output").exists())

    def test_a_study_stops_at_its_wall_time_and_resumes(self):
        shown = ["l2_u", "energy_drift", "max_rate", "monotone"]
        common = ["study", "wave.prm", "--set", "Time/Step=1e-4", "--set",
                  "Study/Show=" + ",".join(shown)]
        study = common + ["--vary", "Mesh/Cells=4|8", "--vary", "Time/Integrator=rk4"]
        self.nsfr(*study, "--output", "whole")
        self.nsfr(*study, "--set", "Time/Wall time=1e-6", status=5)

        self.assertIn("--overwrite", self.nsfr(*study, status=2).stderr)
        message = self.nsfr(*common, "--vary", "Mesh/Cells=4", "--vary", "Time/Integrator=ssprk33",
                            "--resume", status=2).stderr
        self.assertRegex(message, "run_001: .*Integrator = rk4, but .*Integrator = ssprk33")
        self.assertEqual([row["status"] for row in self.rows("output/wave/study.csv")], ["stopped"])

        self.nsfr(*study, "--resume", ranks=2)
        whole, resumed = (self.rows(f"{name}/study.csv") for name in ("whole", "output/wave"))
        self.assertEqual([row["monotone"] for row in resumed], ["yes", "yes"])
        for first, second in zip(whole, resumed, strict=True):
            for name in shown[:3]:
                self.assertAlmostEqual(float(first[name]), float(second[name]), delta=1e-13)

    def test_a_resumed_study_says_that_it_passed_over_a_damaged_checkpoint(self):
        study = ["study", "wave.prm", "--output", "out", "--vary", "Mesh/Cells=4|8",
                 "--set", "Output/Checkpoint interval=0.25"]
        self.nsfr(*study)
        newest = max((self.out / "run_002").glob("checkpoint_*"))
        os.truncate(newest, newest.stat().st_size - 1)
        self.assertIn(f"{newest.name} is damaged", self.nsfr(*study, "--resume").stderr)

    def test_a_signal_stops_a_study_of_runs_too_short_to_see_it(self):
        # The last run never ends by itself, so the test does not depend on the machine's speed.
        process = self.launch([NSFR, "study", self.directory / "wave.prm", "--output", self.out,
                               "--quiet", "--set", "Time/End=1e9",
                               "--vary", "Time/Max steps=" + "1|" * 200 + "2000000000"])
        self.wait_for((self.out / "run_002").exists, process)
        process.terminate()
        self.assertIn("--resume", self.finish(process, 5))
        self.assertEqual([row["directory"] for row in self.rows("out/study.csv")],
                         sorted(path.name for path in self.out.glob("run_*")))

    def test_a_study_and_a_single_run_replace_each_other(self):
        def names():
            return {str(path.relative_to(self.out)) for path in self.out.rglob("*")}

        single = ["wave.prm", "--output", "out", "--set", "Output/Checkpoint interval=1"]
        study = ["study", *single, "--vary", "Mesh/Cells=4|8"]
        self.nsfr(*single)
        before = names()
        self.assertIn("single run", self.nsfr(*study, "--resume", status=2).stderr)
        self.assertEqual(names(), before)
        self.nsfr(*study, "--overwrite")
        self.assertEqual({path.name for path in self.out.iterdir()},
                         {"nsfr-files.txt", "study.csv", "run_001", "run_002"})

        self.write("out/run_002/notes.txt", "mine")
        of_study = names()
        self.assertIn("earlier study", self.nsfr(*single, "--resume", status=2).stderr)
        self.assertEqual(names(), of_study)
        self.nsfr(*single, "--overwrite", ranks=2)
        self.assertEqual({name for name in names() if name.startswith(("run_", "study"))},
                         {"run_002", "run_002/notes.txt"})

    def test_only_the_columns_of_the_history_can_be_shown(self):
        message = self.nsfr(
            "check", "wave.prm", "--set", "Equation/Name=navier-stokes", "--set", "Mesh/Periodic=",
            "--set", "Equation/Viscosity=0.1", "--set", "Fields/Exact=1;0;1", "--set",
            "Boundary default/Type=state", "--set", "Output/Forces=x-", "--set",
            "Study/Show=viscous_force_x_x-, dissipation, force_x_nope", status=2).stderr
        self.assertRegex(message, "^[^\n]*unknown quantity 'force_x_nope'.* force_x_x-.*\n$")

    def test_variants_reference_values_and_a_smaller_second_study(self):
        self.write("cases/values.csv", 'variant,Mesh/Cells,points\n"=a, ""b""",4.0,10\n', "utf-16")
        self.write("cases/a.prm", """include ../wave.prm
            subsection Study
              set Reference = values.csv
              subsection Variant =a, "b"
                set Scheme/Degree = 2
              end
              subsection Variant default
              end
              subsection Vary
                set Mesh/Cells = 4 | 8
              end
            end""")
        self.assertIn("+20.00%", self.nsfr("cases/a.prm").stdout)
        rows = self.rows("output/a/study.csv")
        self.assertEqual([row["Scheme/Degree"] for row in rows], ["2", "2", "3", "3"])
        self.assertEqual([row["reference_points"] for row in rows], ["10", "", "", ""])
        self.assertEqual(rows[0]["variant"], "'=a, \"b\"")
        self.nsfr("cases/a.prm", "--set", "Mesh/Cells=4")
        self.assertEqual(sorted(path.name for path in self.directory.glob("output/a/run_*")),
                         ["run_001", "run_002"])


if __name__ == "__main__":
    unittest.main()
