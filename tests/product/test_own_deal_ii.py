"""cmake/DealII.cmake, on stand-ins for a deal.II in a place of the user's own."""

import os
import shutil
import unittest

from commands import SOURCE, CommandTest

FEATURES = ["WITH_MPI", "WITH_P4EST", "WITH_TRILINOS", "WITH_LAPACK", "WITH_ZLIB",
            "TRILINOS_WITH_SACADO", "TARGET_RELEASE"]


class OwnDealII(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.25)\nproject(a NONE)\n"
                                     f'include("{SOURCE}/cmake/DealII.cmake")\n')

    def stand_in(self, name, features=FEATURES, version="9.4.1"):
        """Gives its prefix."""
        folder = f"{name}/lib/cmake/deal.II"
        self.write(f"{folder}/deal.IIConfigVersion.cmake", "set(PACKAGE_VERSION_COMPATIBLE TRUE)")
        self.write(f"{folder}/targets.cmake", "")
        self.write(f"{folder}/deal.IIConfig.cmake",
                   f"set(DEAL_II_PATH {name})\nset(DEAL_II_VERSION {version})\n"
                   'set(DEAL_II_TARGET_CONFIG "${CMAKE_CURRENT_LIST_DIR}/targets.cmake")\n'
                   + "".join(f"set(DEAL_II_{feature} ON)\n" for feature in features))
        return str(self.directory / name)

    def configure(self, prefix, *options, status=0):
        """With `prefix` in the environment. Gives all that CMake prints."""
        generator = ["-G", "Ninja"] if shutil.which("ninja") else []
        result = self.call("cmake", "-B", "build", *generator, *options, status=status,
                           environment=os.environ | {"DEAL_II_DIR": prefix})
        return result.stdout + result.stderr

    def test_the_environment_can_be_corrected_or_dropped_and_the_option_overrules_it(self):
        first, second = self.stand_in("first"), self.stand_in("second")
        self.assertIn("There is no deal.II", self.configure(first + "_misspelt", status=1))
        self.assertIn(": first\n", self.configure(first))
        self.assertIn(": second\n", self.configure(second))
        self.assertIn(": second\n", self.configure(""))
        self.assertIn(": first\n", self.configure(second, f"-DDEAL_II_DIR={first}"))

    def test_all_that_it_lacks_is_named_at_once(self):
        message = self.configure(self.stand_in("bare", []), status=1)
        for name in ("MPI", "P4EST", "TRILINOS", "LAPACK", "ZLIB", "Sacado", "optimised library"):
            self.assertIn(f"{name}: build", message)
        without_sacado = [feature for feature in FEATURES if "SACADO" not in feature]
        message = self.configure(self.stand_in("nearly", without_sacado), status=1)
        self.assertIn("Sacado: build", message)
        self.assertEqual(message.count(": build"), 1)

    def test_belos_is_asked_for_and_epetra_is_not(self):
        message = self.configure(self.stand_in("no_belos", version="9.8.0"), status=1)
        self.assertIn("Belos: build", message)
        self.configure(self.stand_in("belos", FEATURES + ["TRILINOS_WITH_BELOS"], "9.8.0"))


if __name__ == "__main__":
    unittest.main()
