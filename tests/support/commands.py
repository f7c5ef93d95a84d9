"""Runs the program in a scratch directory, for the tests of its commands."""

import csv
import json
import os
import pathlib
import shlex
import subprocess
import tempfile
import unittest

SOURCE = pathlib.Path(__file__).resolve().parents[2]
NSFR = pathlib.Path(os.environ["NSFR"])
MPIEXEC = shlex.split(os.environ.get("MPIEXEC", "mpiexec"))

WAVE = """\
subsection Equation
  set Name     = advection
  set Velocity = 1
end
subsection Mesh
  set Periodic = x
end
subsection Scheme
  set Quadrature = gauss
end
subsection Fields
  set Exact = sin(pi*(x - t))
end
"""


def command(*arguments, ranks=1):
    launcher = MPIEXEC + ["-n", str(ranks)] if ranks > 1 else []
    return launcher + [str(word) for word in (NSFR, *arguments)]


def overrides(*settings):
    return [word for setting in settings for word in ("--set", setting)]


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.directory = pathlib.Path(scratch.name)

    def write(self, name, text, encoding="utf-8"):
        path = self.directory / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding=encoding)

    def call(self, *words, status=0, environment=None):
        """Runs any command to its end."""
        result = subprocess.run(words, cwd=self.directory, env=environment, capture_output=True,
                                encoding="utf-8", stdin=subprocess.DEVNULL, timeout=1200)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def nsfr(self, *arguments, status=0, ranks=1):
        return self.call(*command(*arguments, ranks=ranks), status=status)

    def rows(self, name):
        with open(self.directory / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def summary(self, output):
        return json.loads((self.directory / output / "summary.json").read_text())
