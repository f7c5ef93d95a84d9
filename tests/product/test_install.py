"""Installs the build to a prefix, moves that, and uses it from elsewhere."""

import math
import pathlib
import re
import shutil
import unittest

from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader

from commands import MPIEXEC, NSFR, CommandTest

BUILD = NSFR.parent


class InstallTest(CommandTest):
    def install(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first",
                  "--component", "Unspecified")  # which spares the user's install_manifest.txt
        return (self.directory / "first").rename(self.directory / "moved here")

    def test_the_example_builds_against_the_prefix_and_converges(self):
        prefix = self.install()
        example = prefix / "share/nsfr/examples/vortex"
        self.call("cmake", "-S", example, "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "build")

        def errors(cells, *launcher):
            lines = self.call(*launcher, "build/vortex", example / "vortex.prm",
                              f"Mesh/Cells={cells}", "Scheme/Quadrature=gauss").stdout.splitlines()
            return [float(line.split()[-1]) for line in lines]

        coarse, fine = errors(16), errors(32, *MPIEXEC, "-n", "3")
        self.assertEqual(len(fine), 3)
        self.assertGreater(math.log2(coarse[-1] / fine[-1]), 3.5)  # degree 3 gives order 4
        reader = vtkXMLPUnstructuredGridReader()
        reader.SetFileName(str(self.directory / "entropy_0.pvtu"))
        reader.Update()
        for bound in reader.GetOutput().GetPointData().GetArray("entropy").GetRange():
            self.assertAlmostEqual(bound, 1, delta=1e-3)

        refusal = self.call("build/vortex", example / "vortex.prm", "Scheme/Degree=0", status=1)
        self.assertIn("Scheme/Degree", refusal.stderr)

    def test_the_installed_commands_run_and_draw_the_installed_examples(self):
        prefix = self.install()
        files = sorted(prefix.rglob("*"))
        examples = prefix / "share/nsfr/prm"

        errors = []
        for cells in (100, 400):
            self.call(prefix / "bin/nsfr", examples / "shallow_water/dam_break.prm",
                      "--set", f"Mesh/Cells={cells}")
            errors.append(self.summary("output/dam_break")["errors"]["l1"]["momentum_x"])
        self.assertLess(errors[1], 0.4 * errors[0])  # the first order would give a quarter
        (self.directory / "link").symlink_to(prefix / "bin/nsfr-plot")
        self.assertIn("profile.png", self.call("./link", "output/dam_break").stdout)
        self.assertEqual(sorted(prefix.rglob("*")), files)
        self.assertEqual(sorted(path.name for path in (prefix / "include").rglob("*.h")),
                         ["equation.h", "simulation.h"])

        if "GMSH_PROGRAM-NOTFOUND" not in (BUILD / "CMakeCache.txt").read_text():
            for geometry in examples.rglob("*.geo"):
                self.assertTrue(geometry.with_suffix(".msh").is_file(), geometry)
        for page in (prefix / "share/doc/nsfr").rglob("*.md"):
            for link in re.findall(r"\]\(([\w/]+\.(?:md|png))", page.read_text("utf-8")):
                self.assertTrue((page.parent / link).is_file(), f"{page.name} links to {link}")

    def test_the_command_starts_the_widest_solver_that_the_processor_can_run(self):
        shutil.copy(NSFR, self.directory)
        for solver in ("nsfr-solver", "nsfr-solver-avx512"):
            self.write(solver, f"#!/bin/sh\necho {solver} $1\n")
            (self.directory / solver).chmod(0o755)
            has_avx512 = "avx512vl" in pathlib.Path("/proc/cpuinfo").read_text()
            self.assertEqual(self.call("./nsfr", "case.prm").stdout.split(),
                             [solver if has_avx512 else "nsfr-solver", "case.prm"])

    def test_a_native_build_is_not_packed(self):
        result = self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", ".",
                           "-D", "CPACK_NSFR_ARCH=native", status=1)
        self.assertIn("this machine's processor", result.stderr)
        self.assertFalse(list(self.directory.glob("*.deb")))


if __name__ == "__main__":
    unittest.main()
