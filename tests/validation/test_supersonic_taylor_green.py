"""The Taylor-Green vortex at Mach 1.25 on 64³ points, against the curves of Chapelier et al."""

import unittest

import numpy as np

from examples import REFERENCE_STYLE, ExampleTest, keep, panels


class SupersonicTaylorGreen(ExampleTest):
    def test_it_is_as_close_to_the_reference_as_flexi_on_the_same_points(self):
        times = np.linspace(0, 20, 2001)
        names = ("kinetic_energy", "solenoidal_dissipation", "dilatational_dissipation")
        curves = {(name, source): np.interp(
            times, *self.reference(f"tgv_mach125_{name}_{source}.csv").values())
            for name in names for source in ("ref2048", "flexi64")}
        run = self.run_example("navier_stokes/supersonic_taylor_green")
        figure, all_axes = panels(1, 3, 10, 3.3)
        for axes, name in zip(all_axes, names):
            ours = np.interp(times, run.history["time"], run.history[name] / run.summary["volume"])
            exact, flexi = curves[name, "ref2048"], curves[name, "flexi64"]
            axes.plot(times, exact, label="2048³ points", **REFERENCE_STYLE)
            axes.plot(times, ours, label="nsfr, 64³")
            axes.plot(times, flexi, label="FLEXI, 64³")
            axes.set(title=name.replace("_", " "), xlabel="t")
            self.report(name, ours=abs(ours - exact).mean(), flexi=abs(flexi - exact).mean())
            # The reference has not converged in the last of them.
            if name != "dilatational_dissipation":
                with self.subTest(name):
                    self.assertLessEqual(abs(ours - exact).mean(), abs(flexi - exact).mean())
        all_axes[0].legend()
        keep(figure, "supersonic_taylor_green")


if __name__ == "__main__":
    unittest.main()
