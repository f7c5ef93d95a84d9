"""Builds an equation against an installed prefix, as its user would."""

import shutil

from commands import NSFR, CommandTest, overrides


class OwnEquationTest(CommandTest):
    def copy_example(self):
        """Into the folder mhd, from a prefix that has been moved."""
        self.call("cmake", "--install", NSFR.parent, "--prefix", "first",
                  "--component", "Unspecified")
        self.prefix = (self.directory / "first").rename(self.directory / "moved here")
        return shutil.copytree(self.prefix / "share/nsfr/examples/mhd", self.directory / "mhd")

    def build(self, *options):
        self.call("cmake", "-S", "mhd", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}",
                  *options)
        self.call("cmake", "--build", "build")

    def mhd(self, case, *settings, launcher=(), flags=()):
        """Runs a case of the example, and returns its summary."""
        result = self.call(*launcher, "build/mhd", f"mhd/{case}.prm", "--output", "out",
                           *(flags or ["--overwrite"]), *overrides(*settings))
        self.assertNotIn("warning", result.stderr)
        return self.summary("out")

    def history(self, column):
        return [float(row[column]) for row in self.rows("out/history.csv")]
