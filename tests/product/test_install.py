"""Installs the build to a prefix, moves that, and uses it from elsewhere."""

import re
import unittest

from commands import NSFR, CommandTest

BUILD = NSFR.parent


class InstallTest(CommandTest):
    def test_the_installed_commands_run_and_draw_the_installed_examples(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first",
                  "--component", "Unspecified")  # which spares the user's install_manifest.txt
        prefix = (self.directory / "first").rename(self.directory / "moved here")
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
        self.assertFalse(list(prefix.rglob("*.h")))

        if "GMSH_PROGRAM-NOTFOUND" not in (BUILD / "CMakeCache.txt").read_text():
            for geometry in examples.rglob("*.geo"):
                self.assertTrue(geometry.with_suffix(".msh").is_file(), geometry)
        for page in (prefix / "share/doc/nsfr").rglob("*.md"):
            for link in re.findall(r"\]\(([\w/]+\.(?:md|png))", page.read_text("utf-8")):
                self.assertTrue((page.parent / link).is_file(), f"{page.name} links to {link}")

    def test_a_native_build_is_not_packed(self):
        result = self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", ".",
                           "-D", "CPACK_NSFR_ARCH=native", status=1)
        self.assertIn("this machine's processor", result.stderr)
        self.assertFalse(list(self.directory.glob("*.deb")))


if __name__ == "__main__":
    unittest.main()
