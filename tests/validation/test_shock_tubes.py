"""The 1D examples with shocks. tests/kernels/shocks compares the tubes with exact ones."""

import unittest

import numpy as np

from examples import REFERENCE_STYLE, ExampleTest, keep, panels


def l1_difference(profile, x, values):
    """The points x are evenly spaced."""
    return abs(np.interp(x, *profile) - values).sum() * (x[1] - x[0])


class ShockTubes(ExampleTest):
    def test_each_converges_to_a_finer_run(self):
        cases = {"sod": 100, "lax": 100, "double_rarefaction": 100, "leblanc": 300,
                 "blast_waves": 200}
        figure, all_axes = panels(2, 3, 10, 5.4)
        for axes, (case, cells) in zip(all_axes.flat, cases.items()):
            coarse, middle, fine = (
                self.run_example(f"euler/{case}", f"Mesh/Cells={factor * cells}",
                                 name=f"{case}_{factor * cells}").profile("density")
                for factor in (1, 2, 8))
            x = np.linspace(fine[0][0], fine[0][-1], 20_000)
            errors = [l1_difference(one, x, np.interp(x, *fine)) for one in (coarse, middle)]
            self.report(case, coarse=errors[0], middle=errors[1])
            self.assertLess(errors[1], 0.65 * errors[0], case)
            axes.plot(*fine, label=f"{8 * cells} cells", **REFERENCE_STYLE)
            axes.plot(*coarse, label=f"{cells} cells", linewidth=1.2)
            axes.set(title=case, yscale="log" if case == "leblanc" else "linear")
            axes.legend(fontsize="small")
        all_axes[1, 2].set_visible(False)
        keep(figure, "shock_tubes")

    def test_shu_osher_keeps_the_waves_behind_the_shock(self):
        athena = self.reference("shu_osher.csv")
        x, density = athena["x"], athena["density"]
        waves = (x > 5.75) & (x < 7.25)
        figure, (whole, close) = panels(1, 2, 10, 3.4)
        whole.plot(x, density, label="Athena++, 1600 zones", **REFERENCE_STYLE)
        close.plot(x, density, **REFERENCE_STYLE)
        for quadrature in ("lobatto", "gauss"):
            profile = self.run_example("euler/shu_osher", f"Scheme/Quadrature={quadrature}",
                                       name=f"shu_osher_{quadrature}").profile("density")
            whole.plot(*profile, label=f"{quadrature}, 128 cells", linewidth=1)
            close.plot(*profile, linewidth=1)
            ours = np.interp(x[waves], *profile)
            amplitude = ours.std() / density[waves].std()
            self.report(quadrature, l1=l1_difference(profile, x, density), amplitude=amplitude)
            with self.subTest(quadrature):
                self.assertGreater(np.corrcoef(ours, density[waves])[0, 1], 0.95)
                self.assertGreater(amplitude, 0.9)
                self.assertLess(l1_difference(profile, x, density), 0.22)
        whole.set(xlabel="x", ylabel="density")
        whole.legend()
        close.set(xlabel="x", xlim=(5.3, 7.6), ylim=(2.8, 4.8))
        keep(figure, "shu_osher")


if __name__ == "__main__":
    unittest.main()
