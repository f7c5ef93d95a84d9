"""The 2D examples with shocks."""

import unittest

import numpy as np

from examples import REFERENCE_STYLE, ExampleTest, draw_field, keep, panels, read_columns

GAMMA = 1.4


def sedov_solution(energy):
    """The radii and densities of the cylindrical blast at t = 1, from the shock inwards."""
    def slopes(r, state):
        # The similarity equations, in units of the shock's radius and speed.
        density, velocity, pressure = state
        drift = velocity - r
        matrix = [[drift, density, 0], [0, drift, 1 / density],
                  [-GAMMA * drift / density, 0, drift / pressure]]
        return np.linalg.solve(matrix, [-density * velocity / r, velocity, 2])

    radii, step = np.linspace(1, 0.2, 4001, retstep=True)
    states = [np.array([(GAMMA + 1) / (GAMMA - 1), 2 / (GAMMA + 1), 2 / (GAMMA + 1)])]
    for r in radii[:-1]:
        half = states[-1] + step / 2 * slopes(r, states[-1])
        states.append(states[-1] + step * slopes(r + step / 2, half))
    density, velocity, pressure = np.transpose(states)
    per_area = density * velocity**2 / 2 + pressure / (GAMMA - 1)
    # The core is nearly empty, and its pressure is uniform.
    integral = per_area[-1] * radii[-1]**2 / 2 - np.trapz(per_area * radii, radii)
    return radii * (energy / (np.pi / 2 * integral))**0.25, density


def pitot_pressure(mach):
    """Rayleigh's formula, over the pressure of the stream."""
    ratio = (GAMMA + 1)**2 * mach**2 / (4 * GAMMA * mach**2 - 2 * (GAMMA - 1))
    return ratio**(GAMMA / (GAMMA - 1)) * (1 - GAMMA + 2 * GAMMA * mach**2) / (GAMMA + 1)


def drift(history, column):
    return abs(history[column] / history[column][0] - 1).max()


class Shocks(ExampleTest):
    def test_sedov_blast_has_the_exact_radius_in_every_direction(self):
        run = self.run_example("euler/sedov")
        radii, exact = sedov_solution(4 * run.history["integral_energy"][0])
        values = run.sample("density")
        radius = np.hypot(values["x"], values["y"])
        sector = np.minimum(np.arctan2(values["y"], values["x"]) // (np.pi / 18), 8)
        # The shock is where the density is half way up to its computed peak.
        shocked = values["density"] > (1 + values["density"].max()) / 2
        fronts = np.array([radius[shocked & (sector == k)].max() for k in range(9)]) / radii[0]

        figure, (left, right) = panels(1, 2, 8.5, 3.6)
        draw_field(left, values, "density")
        right.plot(radius.ravel()[::7], values["density"].ravel()[::7], ",", label="all directions")
        right.plot([1.2, radii[0], *radii], [1, 1, *exact], label="exact", **REFERENCE_STYLE)
        right.set(xlabel="radius", xlim=(0, 1.2))
        right.legend()
        keep(figure, "sedov")

        self.report("sedov", exact_radius=radii[0], least=fronts.min(), most=fronts.max(),
                    peak=values["density"].max())
        self.assertLess(abs(fronts - 1).max(), 0.03)
        self.assertLess(drift(run.history, "integral_energy"), 1e-11)

    def test_forward_step_has_the_pitot_pressure_at_its_foot(self):
        values = self.run_example("euler/forward_step").sample("density", "pressure", "blending")
        figure, (top, bottom) = panels(2, 1, 7.5, 5.2)
        draw_field(top, values, "density")
        draw_field(bottom, values, "blending", cmap="Greys")
        keep(figure, "forward_step")

        pitot = pitot_pressure(3)
        foot = values["pressure"][np.hypot(values["x"] - 0.6, values["y"]) < 0.03].mean()
        self.report("forward step", pressure=foot, pitot=pitot)
        self.assertAlmostEqual(foot / pitot, 1, delta=0.03)

    def test_double_mach_reflection_has_its_shocks_in_place(self):
        values = self.run_example("euler/double_mach").sample("density", "pressure")
        figure, axes = panels(1, 1, 9, 3.1)
        draw_field(axes, values, "density", cmap="turbo")
        keep(figure, "double_mach")

        x, y, pressure = values["x"], values["y"], values["pressure"]
        incident = x[(abs(y - 0.75) < 1e-3) & (pressure > 58)].max()
        stem = x[(y < 1e-3) & (pressure > 100)].max()
        # The stem is a normal shock that has run along the wall at a constant speed.
        mach = (stem - 1 / 6) / 0.2
        expected = 1 + 2 * GAMMA / (GAMMA + 1) * (mach**2 - 1)
        behind = pressure[(y < 0.1) & (x > stem - 0.05) & (x < stem - 0.03)].mean()
        self.report("double Mach", incident=incident, stem=stem, behind=behind, expected=expected)
        self.assertAlmostEqual(incident, 1 / 6 + (0.75 + 20 * 0.2) / 3**0.5, delta=0.01)
        self.assertAlmostEqual(behind / expected, 1, delta=0.05)

    def test_bow_shock_settles_with_the_pitot_pressure(self):
        for flux in ("lax-friedrichs", "roe", "hllc"):
            run = self.run_example("euler/bow_shock", f"Scheme/Interface flux={flux}",
                                   name=f"bow_shock_{flux}")
            late = run.history["time"] > 12
            side = abs(run.history["force_y_x+"] / run.history["force_x_x+"])[late].max()
            probes = read_columns(run.path / "probes.csv")
            pressures = probes["pressure"][probes["time"] > 12]
            self.report(flux, side=side, least=pressures.min(), most=pressures.max())
            with self.subTest(flux):
                self.assertLess(side, 1e-4)
                self.assertLess(abs(pressures / pitot_pressure(8) - 1).max(), 0.005)

    def test_mach_2000_jet_repeats_no_step(self):
        run = self.run_example("euler/jet")
        values = run.sample("density")
        figure, axes = panels(1, 1, 6.5, 3)
        values["log10 density"] = np.log10(np.maximum(values["density"], 0.01))
        draw_field(axes, values, "log10 density", cmap="turbo")
        keep(figure, "jet")
        self.assertEqual(run.summary["rejected_steps"], 0)
        # The head of a cold jet moves at least at the speed that balances the two ram pressures.
        head = values["x"][values["density"] > 1].max()
        expected = 800 / (1 + 0.1**0.5) * 0.001
        self.report("jet", head=head, of_a_planar_head=expected)
        self.assertGreater(head, expected)

    def test_viscous_shock_tube_conserves_and_its_boundary_layer_separates(self):
        run = self.run_example("navier_stokes/viscous_shock_tube")
        values = run.sample("density", "velocity_x")
        figure, axes = panels(1, 1, 6.5, 3)
        draw_field(axes, values, "density", cmap="turbo")
        keep(figure, "viscous_shock_tube")
        self.assertLess(drift(run.history, "integral_density"), 1e-11)
        self.assertLess(drift(run.history, "integral_energy"), 1e-11)
        self.assertLess(run.history["entropy_balance"].max(), 1e-9)
        self.assertLess(values["velocity_x"][values["y"] < 0.05].min(), -0.1)

    def test_kelvin_helmholtz_layer_conserves_and_loses_entropy(self):
        run = self.run_example("euler/kelvin_helmholtz")
        figure, both = panels(1, 2, 7.2, 3)
        for axes, time in zip(both, (3.75, 15)):
            draw_field(axes, run.sample("density", time=time), "density", vmin=0.4, vmax=2.2)
            axes.set_title(f"density at t = {time}")
        keep(figure, "kelvin_helmholtz")

        history = run.history
        self.report("Kelvin-Helmholtz", limited=history["limited_fraction"].max(),
                    mass=drift(history, "integral_density"),
                    energy=drift(history, "integral_energy"))
        self.assertEqual(run.summary["time"], 15)
        self.assertLess(drift(history, "integral_density"), 1e-11)
        self.assertLess(drift(history, "integral_energy"), 1e-11)
        self.assertLess(history["entropy_balance"].max(), 1e-12)


if __name__ == "__main__":
    unittest.main()
