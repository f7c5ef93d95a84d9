"""Transonic and turbulent steady flows, from the free stream, against published results."""

import unittest

import numpy as np

from examples import ExampleTest, read_columns


class SteadyAerodynamics(ExampleTest):
    def solve(self, case, wall, *settings):
        """Gives the lift, the drag and the wall's columns."""
        result = self.run_example(case, "Output/Solution interval=none", *settings)
        self.assertLessEqual(result.history["residual"][-1], 1e-8)
        lift, drag = (result.history[f"{name}_{wall}"][-1] for name in ("lift", "drag"))
        self.report(case, lift=lift, drag=drag)
        return lift, drag, read_columns(result.path / f"wall_{wall}.csv")

    # Vassberg and Jameson, J. Aircraft 47 (2010).

    def test_transonic_aerofoil(self):
        lift, drag, _ = self.solve("euler/naca0012_transonic", "aerofoil")
        self.assertTrue(0.348 <= lift <= 0.357, lift)
        self.assertTrue(0.0224 <= drag <= 0.0228, drag)

    def test_transonic_aerofoil_without_lift(self):
        lift, drag, _ = self.solve("euler/naca0012_transonic", "aerofoil",
                                   "Fields/Constants=mach=0.8, alpha=0")
        self.assertLess(abs(lift), 1e-3)
        self.assertAlmostEqual(drag / 0.008342, 1, delta=0.01)

    # NASA's Turbulence Modeling Resource.

    def test_turbulent_plate(self):
        _, drag, wall = self.solve("rans/flat_plate", "plate")
        # The friction falls as a power of x.
        friction = np.exp(np.interp(np.log(0.970084), np.log(wall["x"][1:]),
                                    np.log(abs(wall["cf"][1:]))))
        self.report("plate", cf=friction)
        self.assertAlmostEqual(friction / 0.002705, 1, delta=0.005)
        self.assertAlmostEqual(drag / 0.00286, 1, delta=0.005)


if __name__ == "__main__":
    unittest.main()
