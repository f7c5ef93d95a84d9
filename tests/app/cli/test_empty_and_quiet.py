"""A case file with nothing in it, and commands that are asked to be quiet."""

import json
import unittest

from commands import CommandTest, overrides


class EmptyCase(CommandTest):
    def test_it_is_named_as_the_cause(self):
        self.write("nothing.prm", "")
        for command, text, ranks in [("run", "", 2),
                                     ("check", "\ufeff \t\r\n\n", 1),
                                     ("study", "# set Mesh/Cells = 4\n", 1),
                                     ("run", "subsection Mesh\nend\ninclude nothing.prm\n", 1)]:
            with self.subTest(text):
                self.write("a.prm", text)
                message = self.nsfr(command, "a.prm", status=2, ranks=ranks).stderr
                self.assertRegex(message, r"^a.prm: the case file is empty.*nsfr parameters")
                self.assertEqual(message.count("a.prm"), 1)
        self.assertFalse((self.directory / "output").exists())

    def test_a_file_of_bad_lines_is_not_empty(self):
        self.write("a.prm", "Cells = 4\n")
        message = self.nsfr("a.prm", status=2).stderr
        self.assertIn("a.prm:1:", message)
        self.assertNotIn("is empty", message)

    def test_the_command_line_may_give_all_the_settings(self):
        self.write("a.prm", "")
        result = self.nsfr("a.prm", *overrides("Mesh/Periodic=x", "Fields/Initial=1"))
        self.assertRegex(result.stderr, r"^warning: a.prm: the case file is empty.*\n$")
        self.assertEqual(self.summary("output/a")["status"], "finished")


class Quiet(CommandTest):
    def test_fourier_writes_its_curves_and_prints_only_json(self):
        self.assertEqual(self.nsfr("fourier", "--quiet").stdout, "")
        self.assertGreater(len(self.rows("output/fourier/fourier.csv")), 100)
        self.assertEqual(json.loads(self.nsfr("fourier", "-q", "--json").stdout)["degree"], 3)

    def test_parameters_still_prints_its_list(self):
        self.assertIn("subsection Mesh", self.nsfr("parameters", "--quiet").stdout)


if __name__ == "__main__":
    unittest.main()
