"""For the tests of nsfr-plot: its modules, and ways to run it."""

import sys

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg

from commands import SOURCE, WAVE, CommandTest, overrides

sys.path.insert(0, str(SOURCE / "python"))
from nsfr_plot import base, chart, lagrange, pictures, profiles, solution  # noqa: E402, F401
from nsfr_plot.command import read_arguments  # noqa: E402, F401
from nsfr_plot.reference import Reference  # noqa: E402
from nsfr_plot.run import open_runs  # noqa: E402
from nsfr_plot.simplices import Plane  # noqa: E402, F401
from nsfr_plot.surface import surface_of  # noqa: E402, F401


def colours_at(figure, x, y):
    """The red, green and blue, from 0 to 1, that the first panel shows at these places."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    columns, rows = figure.axes[0].transData.transform(np.column_stack([x, y])).astype(int).T
    return np.asarray(canvas.buffer_rgba())[::-1][rows, columns, :3] / 255


class PlotTestCase(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("wave.prm", WAVE)

    def run_wave(self, name, *settings, **options):
        self.nsfr("wave.prm", "--output", name, *overrides(*settings), **options)
        return open_runs([self.directory / name])[0]

    def write_run(self, name, cells, *times):
        """Writes an output directory without the solver, and gives its last solution.

        `cells` is [coordinate, cell, k, j, i]. Each time has its fields, as [cell, k, j, i]."""
        dimension, n_cells, n_nodes = cells.shape[:3]
        order = [np.ravel_multi_index(node[::-1], cells.shape[2:])
                 for node in lagrange.vtk_nodes(dimension, n_nodes - 1, as_vtk_8=True)]
        starts = len(order) * np.arange(n_cells)

        def array(name, kind, values, components=1):
            return (f'<DataArray Name="{name}" type="{kind}" NumberOfComponents="{components}" '
                    f'format="ascii">{" ".join(map(str, np.ravel(values)))}</DataArray>')

        points = np.pad(cells.reshape(dimension, -1), ((0, 3 - dimension), (0, 0))).T
        mesh = (f'<Points>{array("points", "Float64", points, 3)}</Points><Cells>'
                + array("connectivity", "Int64", starts[:, None] + order)
                + array("offsets", "Int64", starts + len(order))
                + array("types", "UInt8", [66 + 2 * dimension] * n_cells) + "</Cells>")
        for time, fields in enumerate(times):
            data = "".join(array(field, "Float32", values) for field, values in fields.items())
            self.write(f"{name}/{time}.vtu",
                       '<VTKFile type="UnstructuredGrid" version="1.0">'
                       f'<UnstructuredGrid primitive_variables="{",".join(times[0])}">'
                       f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{n_cells}">{mesh}'
                       f"<PointData>{data}</PointData></Piece></UnstructuredGrid></VTKFile>")
        self.write(f"{name}/solution.pvd", "\n".join(
            f'<DataSet timestep="{time}" file="{time}.vtu"/>' for time in range(len(times))))
        return solution.read_solution(open_runs([self.directory / name])[0], None)

    def figures(self, *names, references=(), **options):
        choices = pictures.Choices([Reference(self.directory / name) for name in references],
                                   **options)
        runs = open_runs([self.directory / name for name in names])
        return dict(pictures.all_pictures(runs, choices))

    def plot(self, *arguments, status=0):
        result = self.call(SOURCE / "scripts/nsfr-plot", *arguments, status=status)
        self.assertNotIn("Traceback", result.stderr)
        return result


def boxes(dimension, degree, wants_halving, n_coarse=2):
    """The nodes of the unit box's cells, each halved while `wants_halving(corner, width)`."""
    steps = np.indices([degree + 1] * dimension)[::-1] / degree

    def leaves(corner, width):
        if not wants_halving(corner, width):
            return [corner.reshape(-1, *[1] * dimension) + width * steps]
        return [leaf for child in np.ndindex(*[2] * dimension)
                for leaf in leaves(corner + np.array(child) * width / 2, width / 2)]

    return np.stack([leaf for corner in np.ndindex(*[n_coarse] * dimension)
                     for leaf in leaves(np.array(corner) / n_coarse, 1 / n_coarse)], axis=1)
