"""Vortex shedding behind a cylinder at Re = 100."""

import unittest

import numpy as np

from examples import ExampleTest, draw_field, keep, panels, shedding


class Cylinder(ExampleTest):
    def test_strouhal_number_and_drag_are_in_the_published_range(self):
        run = self.run_example("navier_stokes/cylinder")
        time = run.history["time"]
        drag, lift = (2 * run.history[f"force_{axis}_cylinder"] for axis in "xy")

        strouhal, mean_drag, friction, crossings = shedding(run)

        figure, (top, bottom) = panels(2, 1, 7, 5)
        draw_field(top, run.sample("vorticity"), "vorticity", cmap="RdBu_r", vmin=-2, vmax=2)
        top.set(xlim=(-2, 16), ylim=(-3, 3))
        bottom.plot(time, drag, label="drag coefficient")
        bottom.plot(time, lift, label="lift coefficient")
        bottom.set(xlabel="t", xlim=(0, time[-1]), ylim=(-0.5, 1.7))
        bottom.legend(loc="center right")
        keep(figure, "cylinder")

        self.report("cylinder", strouhal=strouhal, drag=mean_drag, friction=friction,
                    lift=lift[time > crossings[0]].max())
        self.assertLess(np.ptp(np.diff(crossings)) * strouhal, 0.01, "not yet periodic")
        self.assertAlmostEqual(strouhal, 0.165, delta=0.005)
        self.assertAlmostEqual(mean_drag, 1.35, delta=0.05)


if __name__ == "__main__":
    unittest.main()
