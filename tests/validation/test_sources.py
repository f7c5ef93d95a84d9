"""The examples with gravity, and the axisymmetric blast."""

import unittest

import numpy as np

from examples import ExampleTest, draw_field, keep, panels, read_columns


def drift(values):
    return abs(values / values[0] - 1).max()


class Sources(ExampleTest):
    def test_the_axisymmetric_blast_is_a_sphere_of_the_exact_radius(self):
        run = self.run_example("euler/axisymmetric_blast")
        values = run.sample("density")
        radius = np.hypot(values["x"], values["y"])
        sector = np.minimum(np.arctan2(values["y"], values["x"]) // (np.pi / 18), 8)
        fronts = [radius[(sector == k) & (values["density"] > 2)].max() for k in range(9)]
        self.report("radius", least=min(fronts), most=max(fronts), peak=values["density"].max())
        np.testing.assert_allclose(fronts, 1, atol=0.05)  # one cell

    def test_the_heavy_gas_falls_as_a_mushroom(self):
        run = self.run_example("euler/rayleigh_taylor")
        values = run.sample("density")
        tip = values["y"][values["density"] > 1.5].min()
        energy = run.history["integral_energy"] + run.history["potential_energy"]
        self.report("mushroom", tip=tip, mass=drift(run.history["integral_density"]),
                    energy=drift(energy))
        self.assertLess(drift(run.history["integral_density"]), 1e-13)
        self.assertLess(run.history["entropy_balance"].max(), 1e-12)
        self.assertLess(tip, 0.3)
        figure, axes = panels(1, 1, 2.4, 5)
        draw_field(axes, values, "density")
        keep(figure, "rayleigh_taylor")

    def test_the_bubble_starts_as_buoyancy_demands_and_keeps_the_energy(self):
        run = self.run_example("euler/rising_bubble")
        probe = read_columns(run.path / "probes.csv")
        early = probe["time"] < 40
        acceleration = np.polyfit(probe["time"][early], probe["velocity_y"][early], 1)[0]
        # In open air the middle of a round bubble gains half its buoyancy. Walls lessen that.
        share = acceleration / (9.81 * 0.5 / 300 / 2)
        energy = run.history["integral_energy"] + run.history["potential_energy"]
        values = run.sample("temperature", "pressure")
        values["warmth"] = values["temperature"] * (1e5 / values["pressure"])**(1 / 3.5) - 300
        self.report("bubble", share=share, energy=drift(energy), warmest=values["warmth"].max(),
                    top=values["y"][values["warmth"] > 0.1].max())
        self.assertTrue(0.8 < share < 1)
        self.assertLess(drift(energy), 1e-12)
        figure, axes = panels(1, 1, 5, 4.2)
        draw_field(axes, values, "warmth")
        keep(figure, "rising_bubble")


if __name__ == "__main__":
    unittest.main()
