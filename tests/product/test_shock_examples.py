"""The 2D examples with shocks, on coarse meshes and only until their hard start is over."""

import unittest

from commands import SOURCE, CommandTest, overrides

SCHEMES = ([], ["Scheme/Quadrature=gauss", "Scheme/Correction=plus"])


class ShockExamples(CommandTest):
    def histories(self, case, *settings):
        """For each scheme, the columns of a run that blended and stayed positive."""
        for scheme in SCHEMES:
            options = overrides(*settings, *scheme)
            self.nsfr(SOURCE / f"prm/euler/{case}.prm", "--output", "out", "--quiet", *options)
            rows = self.rows("out/history.csv")
            history = {name: [float(row[name]) for row in rows] for name in rows[0]}
            self.assertGreater(min(history["min_density"] + history["min_pressure"]), 0)
            self.assertTrue(0 < history["limited_fraction"][-1] < 1)
            solution = (self.directory / "out/solution_00001.vtu").read_bytes()
            self.assertIn(b'Name="blending"', solution)
            yield history

    def assert_constant(self, values):
        self.assertAlmostEqual(values[-1] / values[0], 1, delta=1e-12)

    def test_sedov(self):
        for history in self.histories("sedov", "Mesh/Cells=8", "Mesh/Upper corner=0.2",
                                      "Time/End=0.01"):
            self.assert_constant(history["integral_energy"])

    def test_forward_step(self):
        for history in self.histories("forward_step", "Time/End=0.05"):
            # The outlet is still undisturbed, and 0.2 narrower than the inlet.
            gain = history["integral_density"][-1] - history["integral_density"][0]
            self.assertAlmostEqual(gain, 1.4 * 3 * 0.2 * 0.05, delta=1e-6)

    def test_double_mach(self):
        for history in self.histories("double_mach", "Time/End=0.003"):
            # Gas enters through the left side and the top, and leaves through the open floor.
            top = 1 / 6 + (1 + 10 * 0.003) / 3**0.5
            inflow = 8 * 8.25 * (3**0.5 / 2 + (top - 1 / 6) / 2)
            gain = history["integral_density"][-1] - history["integral_density"][0]
            self.assertAlmostEqual(gain / (inflow * 0.003), 1, delta=0.01)

    def test_kelvin_helmholtz(self):
        for history in self.histories("kelvin_helmholtz", "Mesh/Cells=16", "Time/End=5"):
            self.assert_constant(history["integral_density"])
            self.assertLess(history["entropy"][-1], history["entropy"][0])


if __name__ == "__main__":
    unittest.main()
