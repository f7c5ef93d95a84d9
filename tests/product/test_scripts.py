"""The set-up scripts and CI's own checks, on a copy with stand-ins for the system's commands."""

import json
import shutil
import sys
import unittest

from commands import SOURCE, CommandTest


class CopyTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.clone = self.directory / "my clone"
        for folder in ("scripts", ".ci"):
            shutil.copytree(SOURCE / folder, self.clone / folder)
        self.bin = self.directory / "bin"
        self.bin.mkdir()
        for name in ("bash", "env", "dirname", "readlink", "grep", "nproc", "flock"):
            (self.bin / name).symlink_to(shutil.which(name))
        (self.bin / "python3").symlink_to(sys.executable)

    def stand_in(self, name, body=""):
        """It logs its call."""
        path = self.bin / name
        path.write_text(f'#!/bin/sh\necho "${{0##*/}} $*" >> "{self.directory}/calls"\n{body}\n')
        path.chmod(0o755)

    def script(self, name, *arguments, status=0, **environment):
        self.write("calls", "")
        environment |= {"PATH": str(self.bin), "HOME": str(self.directory)}
        result = self.call(self.clone / name, *arguments, status=status, environment=environment)
        self.calls = (self.directory / "calls").read_text()
        return result


class SetUpTest(CopyTest):
    def setUp(self):
        super().setUp()
        (self.clone / "build").mkdir()
        self.stand_in("../my clone/build/nsfr", 'echo "$PWD|$1|$2"; exit 3')
        self.stand_in("cmake", "echo noise")
        self.stand_in("ninja")
        self.stand_in("id", "echo 1000")
        self.stand_in("apt-get", "echo noise")
        self.stand_in("sudo", 'exec "$@"')
        self.stand_in("dpkg-query", 'case "$4" in libdeal*|gmsh|libgtest-dev) exit 1;; esac\n'
                                    "echo install ok installed")

    def test_run_installs_what_is_missing_and_passes_everything_through(self):
        result = self.script("scripts/run", "a b.prm", "--quiet", status=3)
        self.assertEqual(result.stdout, f"{self.directory.resolve()}|a b.prm|--quiet\n")
        self.assertIn("packages: libdeal.ii-dev gmsh\n", result.stderr)
        self.assertRegex(self.calls, "sudo .* install .*recommends libdeal.ii-dev gmsh\n")
        self.assertRegex(self.calls, r"cmake --build .* --parallel [1-9]\d* --target nsfr\n")

    def test_root_needs_no_sudo_and_an_own_deal_ii_replaces_debians(self):
        self.stand_in("id", "echo 0")
        self.script("scripts/run", "a.prm", status=3, DEAL_II_DIR="/my/deal")
        self.assertNotIn("sudo", self.calls)
        self.assertIn("recommends gmsh\n", self.calls)
        self.assertIn("-DDEAL_II_DIR:PATH=/my/deal", self.calls)

    def test_without_root_or_apt_it_says_what_to_install(self):
        (self.bin / "sudo").unlink()
        self.assertIn("apt-get install --no-install-recommends libdeal.ii-dev gmsh\n",
                      self.script("scripts/run", "a.prm", status=3).stderr)
        (self.bin / "apt-get").unlink()
        (self.bin / "cmake").unlink()
        self.assertRegex(self.script("scripts/run", "a.prm", status=1).stderr,
                         "libdeal.ii-dev +deal.II 9.4")

    def test_a_failed_build_runs_nothing(self):
        self.stand_in("cmake", '[ "$1" != --build ]')
        self.assertEqual(self.script("scripts/run", "a.prm", status=1).stdout, "")

    def test_the_long_tests_run_only_on_request(self):
        self.stand_in("ctest", "exit 8")
        self.script("scripts/test", "-R", "mesh", status=8)
        self.assertIn("libgtest-dev\n", self.calls)
        self.assertRegex(self.calls, "ctest .*--label-exclude validation --parallel .* -R mesh\n")
        self.script("scripts/test", "-L", "validation", status=8)
        self.assertNotIn("--label-exclude", self.calls)

    def test_ci_fails_if_the_tests_or_the_lint_do_and_runs_both(self):
        (self.directory / "shared").mkdir()
        for tests, lint in ((0, 0), (8, 0), (0, 1)):
            self.stand_in("ctest", f"exit {tests}")
            self.stand_in("../my clone/.ci/lint", f"exit {lint}")
            self.script(".ci/run", status=int(tests + lint > 0))
            self.assertRegex(self.calls, "(?s)--preset ci -DNSFR_SHARED_DIR=.*ctest .*\nlint ")


class LintTest(CopyTest):
    def put(self, name, text):
        self.write(self.clone / name, text)

    def test_includes_against_the_order_are_named(self):
        shutil.copy(SOURCE / "CMakeLists.txt", self.clone)
        self.put("source/operators/a.cc", '#include "nsfr/base/b.h"\n#include <deal.II/c.h>\n')
        self.script(".ci/check_includes.py")
        self.put("source/kernels/core/a.cc", '#include "nsfr/mesh/cells/b.h"\n'
                 '#include <deal.II/c.h>\n#include "nsfr/kernels/shocks/d.h"\n'
                 '#include "base/private.h"\n#include "kernels/core/own.h"\n')
        self.put("source/mesh/roomless.cc", "")
        self.put("include/nsfr/base/a.h", '#include "base/private.h"\n')
        for room in ("mesh/forest", "operators"):
            self.put(f"include/nsfr/{room}/a.h", "#include <deal.II/c.h>\n")
        lines = self.script(".ci/check_includes.py", status=1).stderr.splitlines()
        self.assertEqual([line.split(": ")[0] for line in lines],
                         ["include/nsfr/base/a.h:1", "include/nsfr/mesh/forest/a.h:1",
                          "include/nsfr/operators/a.h:1",
                          *(f"source/kernels/core/a.cc:{line}" for line in (1, 2, 3, 4)),
                          "source/mesh/roomless.cc"])

    def tidy(self, flag="-O1", status=0):
        """Whether clang-tidy was run."""
        source = str(self.clone.resolve() / "a.cc")
        command = f"c++ '-I{self.clone.resolve()}/include' {flag} -o a.o -c '{source}'"
        self.put("build/compile_commands.json", json.dumps([{"file": source, "command": command}]))
        self.script(".ci/tidy.py", status=status)
        return "a.cc" in self.calls

    def test_tidy_repeats_only_what_changed_or_failed(self):
        self.stand_in("clang-tidy", '[ "$1" = --version ] || [ ! -e fails ]')
        for name, text in ((".clang-tidy", ""), ("a.cc", '#include "b/b.h"'),
                           ("include/b/b.h", '#include "c.h"'), ("include/b/c.h", "")):
            self.put(name, text)
        self.assertTrue(self.tidy())
        self.clone = self.clone.rename(self.directory / "elsewhere")
        self.assertFalse(self.tidy())
        self.assertTrue(self.tidy("-O2"))
        for name in (".clang-tidy", "include/b/c.h"):
            self.put(name, "changed")
            self.assertTrue(self.tidy())
        self.write("fails", "")
        self.assertTrue(self.tidy("-O3", status=1))
        self.assertTrue(self.tidy("-O3", status=1))


if __name__ == "__main__":
    unittest.main()
