"""Adaptive meshes and local steps against uniform meshes and global steps."""

import unittest

import numpy as np

from examples import ExampleTest, draw_cells, draw_field, keep, panels, shedding


def on_grid(run, name, spacing, extents):
    """The field's means over the boxes of an even grid, which no cell may straddle."""
    values = run.sample(name, intervals=15)
    coordinates = [values[axis] for axis in "xyz"[:len(extents)]]
    middle = [np.mean(c, axis=tuple(range(1, c.ndim)), keepdims=True) for c in coordinates]
    points = np.stack([(c + 1e-6 * (m - c)).ravel() for c, m in zip(coordinates, middle)], axis=-1)
    edges = [spacing * np.arange(count + 1) for count in extents]
    sums = np.histogramdd(points, edges, weights=values[name].ravel())[0]
    return sums / np.histogramdd(points, edges)[0]


def front(positions, density, threshold):
    """Where the density last falls through the threshold."""
    last = np.flatnonzero(density > threshold)[-1]
    return np.interp(threshold, density[[last + 1, last]], positions[[last + 1, last]])


class Adaptivity(ExampleTest):
    def report_costs(self, title, adapted, uniform):
        timing = adapted.summary["timing"]
        work = adapted.summary["point_stages"] / uniform.summary["point_stages"]
        self.report(title, work=work,
                    time=timing["seconds_total"] / uniform.summary["timing"]["seconds_total"],
                    adapting=timing["seconds_adapting"] / timing["seconds_total"])
        self.assertLess(work, 0.25)

    def test_double_mach_reflection(self):
        case = "euler/double_mach_adaptive"
        adapted = self.run_example(case)
        uniform = self.run_example(case, "Mesh/Cells=304, 96", "Adaptivity/Levels=0",
                                   name="double_mach_uniform")
        figure, (top, bottom) = panels(2, 1, 9, 5.6)
        draw_field(top, uniform.sample("density", intervals=3), "density", cmap="turbo")
        values = adapted.sample("density", intervals=3)
        draw_field(bottom, values, "density", cmap="turbo")
        draw_cells(bottom, values)
        keep(figure, "double_mach_adaptive")

        ours, theirs = (on_grid(run, "density", 1 / 96, (304, 96)) for run in (adapted, uniform))
        x, y = ((np.arange(count) + 0.5) / 96 for count in (304, 96))
        shifts = [front(x, ours[:, j], 4.7) - front(x, theirs[:, j], 4.7) for j in range(96)]
        shifts += [front(y, ours[i], 11) - front(y, theirs[i], 11) for i in range(24, 200)]
        difference = np.abs(ours - theirs).mean() / theirs.mean()
        self.report("double mach", shift_in_cells=96 * np.abs(shifts).max(), difference=difference)
        self.report_costs("double mach", adapted, uniform)
        self.assertLess(96 * np.abs(shifts).max(), 1)
        self.assertLess(difference, 0.01)

    def test_sedov_blast(self):
        end = 0.6  # the uniform mesh takes long
        exact = end**0.4
        adapted = self.run_example("euler/sedov_3d", f"Time/End={end}")
        uniform = self.run_example("euler/sedov_3d", f"Time/End={end}", "Mesh/Cells=32",
                                   "Adaptivity/Levels=0", name="sedov_3d_uniform")
        radii, peaks = [], []
        for run in adapted, uniform:
            solution = run.mesh()
            density = solution.point_data["density"].ravel()
            radius = np.linalg.norm(solution.points, axis=1)
            radii.append(radius[(density > 2) & (density < 3.5) & (radius > 0.97 * exact)].mean())
            peaks.append(density.max())
        self.report("sedov", radius=radii[0], uniform_radius=radii[1], peak=peaks[0],
                    uniform_peak=peaks[1])
        self.report_costs("sedov", adapted, uniform)
        self.assertAlmostEqual(radii[0], radii[1], delta=0.1 * 1.2 / 32)
        self.assertAlmostEqual(radii[0], exact, delta=1.2 / 32)
        self.assertAlmostEqual(peaks[0], peaks[1], delta=0.03 * peaks[1])

    def test_cylinder_with_local_steps(self):
        case = "navier_stokes/cylinder"
        runs = [self.run_example(case, "Time/Local steps=true", name="cylinder_local"),
                self.run_example(case)]
        (strouhal, drag), (global_strouhal, global_drag) = (shedding(run)[:2] for run in runs)
        seconds = [run.summary["timing"]["seconds_total"] for run in runs]
        self.report("cylinder", strouhal=strouhal / global_strouhal - 1,
                    drag=drag / global_drag - 1, time=seconds[0] / seconds[1])
        self.assertAlmostEqual(strouhal / global_strouhal, 1, delta=0.002)
        self.assertAlmostEqual(drag / global_drag, 1, delta=0.002)


if __name__ == "__main__":
    unittest.main()
