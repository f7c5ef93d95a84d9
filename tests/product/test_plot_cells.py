"""nsfr-plot on curved cells whose neighbours are halved, and the outlines of the cells."""

import unittest

import numpy as np
from matplotlib import colormaps

from plot_support import Plane, PlotTestCase, boxes, colours_at, profiles, surface_of


def bend(box):
    """It keeps areas, and cells of degree 2 hold it exactly."""
    return np.stack([box[0], box[1] + 2 * box[0] * (1 - box[0]), *box[2:]])


def unbend(x, y):
    return x, y - 2 * x * (1 - x)


def near_origin(finest):
    """Halves the cells towards a corner, so that neighbours differ by one halving."""
    return lambda corner, width: width > finest and not corner.any()


def level_at(*place):
    """How often near_origin(1/16) has halved the cell at a place."""
    return np.clip(np.ceil(-np.log2(np.max(np.broadcast_arrays(*place), axis=0))) - 1, 0, 3)


class CellsTest(PlotTestCase):
    def graded(self, dimension):
        """u is linear in x and y, and `level` jumps at each face between cells of two sizes."""
        box = boxes(dimension, 2, near_origin(1 / 16))
        within = tuple(range(1, dimension + 1))
        level = -np.log2(2 * np.ptp(box[0], within, keepdims=True)) + 0 * box[0]
        cells = bend(box) if dimension > 1 else box
        return self.write_run(f"out{dimension}", cells,
                              {"u": cells[:2].sum(axis=0), "level": level})

    def test_a_picture_gives_each_place_the_colour_of_its_own_cell(self):
        places = np.random.default_rng(1).uniform(0.02, 0.98, (2, 3000)) ** 1.2
        # In 3D, planes through the cells, and in a face that ends at the middle of larger cells.
        for dimension, z in ((2, 0), (3, 0.03), (3, 0.2), (3, 0.125)):
            with self.subTest(dimension=dimension, z=z):
                self.graded(dimension)
                figure = self.figures(f"out{dimension}", fields=["level"], limits=[0, 3],
                                      outline=False, plane=Plane("z", z) if z else None)["field"]
                levels = [level_at(*(places + shift), z * 1.001) for shift in (-0.015, 0.015)]
                clear = levels[0] == levels[1]
                np.testing.assert_allclose(colours_at(figure, *bend(places))[clear],
                                           colormaps["viridis"](levels[0][clear] / 3)[:, :3],
                                           atol=0.02)

    def test_a_line_runs_in_order_and_jumps_where_the_cells_change(self):
        graded = self.graded(2)
        for x in (0, 0.03, 0.125, 0.2, 0.25, 0.7):
            line = profiles.along_line(graded, ["u", "level"], Plane("x", x))[1]
            height = unbend(x, line["y"])[1]
            self.assertGreater(np.diff(height).min(), -1e-4)
            np.testing.assert_allclose(height[[0, -1]], [0, 1], atol=2e-4)
            np.testing.assert_allclose(line["u"], x + line["y"], atol=1e-6)
            self.assert_levels(line["level"], lambda shift: (x + 1e-9, abs(height + shift)))
        line = profiles.along_line(graded, ["u", "level"], Plane("y", 0.45))[1]
        np.testing.assert_allclose(line["u"], line["x"] + 0.45, atol=1e-6)
        self.assert_levels(line["level"], lambda shift: np.add(unbend(line["x"], 0.45), shift))

        line = profiles.along_line(self.graded(1), ["level"], None)[1]
        self.assertGreater(np.diff(line["x"]).min(), -1e-12)
        self.assert_levels(line["level"], lambda shift: [abs(line["x"] + shift)])

    def assert_levels(self, levels, place):
        lower, upper = level_at(*place(2e-4)), level_at(*place(-2e-4))
        np.testing.assert_array_less(lower - 1e-6, levels)
        np.testing.assert_array_less(levels, upper + 1e-6)

    def test_large_cells_stay_curved_and_leave_no_crack_beside_many_small_ones(self):
        def in_thin_layer(corner, width):
            return corner[1] == 0 and width > 1 / 2048

        cells = bend(boxes(2, 2, in_thin_layer))
        self.assertGreater(cells.shape[1], 6000)
        self.write_run("out", cells, {"u": 0 * cells[0]})
        figure = self.figures("out", limits=[0, 1])["field"]
        x = np.tile(np.linspace(0.01, 0.99, 500), 4)
        on_faces = bend(np.stack([x, np.repeat([0.99, 0.5, 0.25, 0.125], 500)]))
        self.assertLess(colours_at(figure, *on_faces)[:, 1].max(), 0.1)  # white would have green

    def test_outlines_follow_every_curved_face_and_nothing_else(self):
        for dimension in (2, 3):
            surface = surface_of(self.graded(dimension), ["u"], Plane("z", 0.03), None)
            self.assertEqual(surface.n_cells, 13)
            x, y = unbend(surface.outline["x"], surface.outline["y"])
            middles = np.stack([x[1:] + x[:-1], y[1:] + y[:-1]]) / 2
            middles = middles[:, np.isfinite(middles[0])]
            widths = 0.5 ** (1 + level_at(*abs(middles - 1e-3)))
            to_face = abs(middles - widths * np.rint(middles / widths))
            self.assertLess(to_face.min(axis=0).max(), 1e-3)
            perimeters = 4 * (3 / 2 + 3 / 4 + 3 / 8 + 4 / 16)
            self.assertAlmostEqual(np.nansum(np.hypot(np.diff(x), np.diff(y))), perimeters,
                                   delta=0.01)
            for outline, n_lines in ((True, 1), (None, 1), (False, 0)):
                figure = self.figures(f"out{dimension}", fields=["u"], outline=outline)["field"]
                self.assertEqual(len(figure.axes[0].lines), n_lines)

    def test_a_window_within_one_large_cell_sets_the_colours(self):
        for dimension in (2, 3):
            graded = self.graded(dimension)
            u = surface_of(graded, ["u"], None, [0.6, 0.7, 1.1, 1.2]).values["u"]
            np.testing.assert_allclose([u.min(), u.max()], [1.7, 1.9], atol=0.05)

    def test_a_window_that_misses_keeps_the_exit_status_of_release_0_1(self):
        self.graded(2)
        self.graded(3)
        # Far away, within the box around a curved cell, and touching the mesh's edge.
        for name, window, status in (("out2", "5 6 5 6", 2), ("out3", "5 6 5 6", 0),
                                     ("out2", "0.5 0.55 0.05 0.1", 0), ("out2", "1 2 0 1", 0)):
            result = self.plot(name, "--fields", "u", "--window", *window.split(), status=status)
            self.assertEqual(result.stderr.count("--window misses the mesh"), 1)
            self.assertEqual("field.png" in result.stdout, status == 0)
        result = self.plot("out3", "--slice", "z=2", "--window", "5", "6", "5", "6", status=2)
        self.assertIn("Choose z from 0 to 1.", result.stderr)


if __name__ == "__main__":
    unittest.main()
