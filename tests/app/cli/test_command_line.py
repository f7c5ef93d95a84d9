"""The commands, their options and their messages."""

import json
import unittest

from commands import SOURCE, WAVE, CommandTest


class CommandLine(CommandTest):
    def test_help_and_version(self):
        self.assertIn("--resume", self.nsfr("--help").stdout)
        self.assertRegex(self.nsfr("--version").stdout, r"^nsfr \d+\.\d+\.\d+\n$")

    def test_wrong_usage_gets_one_line(self):
        for arguments, expected in [(["chek", "a.prm"], "Did you mean 'check'?"),
                                    (["a.prm", "--resum"], "Did you mean '--resume'?"),
                                    (["a.prm", "--vary", "A/b=1|2"], "nsfr study"),
                                    (["a.prm", "--set", "Degree=4"], "Section/Key=value"),
                                    (["a.prm"], "No such file")]:
            with self.subTest(arguments):
                message = self.nsfr(*arguments, status=2).stderr
                self.assertIn(expected, message)
                self.assertEqual(message.count("\n"), 1)

    def test_all_faults_are_reported_once_on_several_ranks(self):
        self.write("a.prm", WAVE.replace("Quadrature", "Quadratur").replace("ction\n", "tcion\n"))
        message = self.nsfr("a.prm", "--set", "Time/End=1,5", status=2, ranks=3).stderr
        self.assertRegex(message, r"a.prm:2: .*Did you mean 'advection'")
        self.assertRegex(message, r"a.prm:9: .*Did you mean 'Quadrature'")
        self.assertRegex(message, r"command line: Time/End: .*decimal comma")
        self.assertEqual(message.count("Did you mean"), 2)
        self.assertFalse((self.directory / "output").exists())

    def test_the_record_repeats_the_run_without_a_warning(self):
        self.write("cas é/onde 1.prm", WAVE.upper().replace("(X - T)", "(x - t)"), "utf-16")
        first = self.nsfr("cas é/onde 1.prm", "--set", "Time/Step=1d-2", "--set",
                          "Equation/Gamma=1.3", "--quiet", "--output", "output/onde 1")
        self.assertRegex(first.stderr, r"^warning: .*Gamma.*no effect.*\n$")
        self.assertEqual(first.stdout, "")
        self.assertEqual(self.nsfr("run", "output/onde 1/case.prm").stderr, "")
        self.assertEqual(self.rows("output/case/history.csv"),
                         self.rows("output/onde 1/history.csv"))

    def test_independent_faults_come_together(self):
        self.write("a.prm", WAVE)
        message = self.nsfr("a.prm", "--set", "Output/Probes=7", "--set", "Fields/Initial=1/x",
                            status=2).stderr
        self.assertRegex(message, r"Fields/Initial: .*not finite.*\n.*outside the mesh")
        message = self.nsfr("a.prm", "--set", "Equation/Name=euler", "--set", "Fields/Exact=1;0;1",
                            "--set", "Output/Forces=wing", "--set", "Time/End=-1", status=2).stderr
        self.assertIn("no boundary 'wing'", message)
        self.assertIn("Time/End", message)

    def test_a_failure_with_no_bad_value_has_a_place(self):
        self.write("a.prm", WAVE)
        message = self.nsfr("a.prm", "--set", "Equation/Name=burgers", "--set", "Time/End=2",
                            "--set", "Fields/Source=1/(1 - t)^4", status=3).stderr
        self.assertRegex(message, r"collapsed.*u changes fastest at \(")
        # In a gas at rest only the source acts, and it peaks at a node of the second rank.
        message = self.nsfr("a.prm", "--set", "Equation/Name=euler", "--set", "Fields/Exact=1;0;1",
                            "--set", "Fields/Source=exp(-(x - 1.625)^2); 9*cos(x); 0",
                            "--set", "Scheme/Degree=2", "--set", "Time/Integrator=steady",
                            "--set", "Time/Max steps=0", status=3, ranks=2).stderr
        self.assertIn("density changes fastest at (1.625)", message)

    def test_the_template_is_a_case(self):
        self.write("a.prm", self.nsfr("parameters").stdout)
        result = self.nsfr("check", "a.prm", "--set", "Fields/Initial=1", "--set",
                           "Mesh/Periodic=x")
        self.assertEqual(result.stderr, "")

    def test_the_parameter_page_is_current(self):
        self.assertEqual((SOURCE / "doc/parameters.md").read_text(encoding="utf-8"),
                         self.nsfr("parameters", "--format", "markdown").stdout,
                         "Run: nsfr parameters --format markdown > doc/parameters.md")

    def test_fourier_gives_the_known_limit_of_dg(self):
        # Cockburn and Shu's limit for degree 2 with the third-order Runge-Kutta method.
        result = self.nsfr("fourier", "--degree", 2, "--correction", "dg", "--quadrature", "gauss",
                           "--integrator", "ssprk33", "--json", "--output", "curves")
        self.assertAlmostEqual(json.loads(result.stdout)["max_cfl"], 0.209, delta=0.001)
        long_wave = self.rows("curves/fourier.csv")[5]
        self.assertAlmostEqual(float(long_wave["dispersion"]), float(long_wave["wavenumber"]), 6)
        self.assertIn("Correction", self.nsfr("fourier", "--correction", "-1e9", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
