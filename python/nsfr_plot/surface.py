"""What a picture in colour shows: a 2D solution, or a slice of a 3D one, as small triangles."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .base import AXES, Array, BadInput, Columns, joined
from .simplices import Plane, cut, grids_across, slice_of, split
from .solution import Solution

MOST_POINTS = 80_000  # about one for every two pixels in each direction


@dataclass
class Surface:
    label: str
    axes: str
    values: Columns  # at the vertices
    triangles: Array
    outline: Columns  # of the cells, as a line that is broken by NaN
    n_cells: int


def faces_of(grids: Columns, axes: str) -> Columns:
    """Those coordinates on the cells' faces, as grids [face, j, i], or [face, i] in 2D."""
    directions = range(1, grids["x"].ndim)
    return {axis: np.concatenate([grids[axis].take(end, direction)
                                  for direction in directions for end in (0, -1)])
            for axis in axes}


def broken_line(lines: Columns) -> Columns:
    """From [line, point]. Matplotlib draws one long line much faster than many short ones."""
    return {axis: np.pad(points, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
            for axis, points in lines.items()}


def overlap(corners: Array, start: float, end: float) -> Array:
    return np.asarray((corners.min(axis=1) < end) & (corners.max(axis=1) > start))


def of_triangles(surface: Surface, mask: Array) -> Surface:
    used, triangles = np.unique(surface.triangles[mask], return_inverse=True)
    return replace(surface, triangles=triangles.reshape(-1, 3),
                   values={name: values[used] for name, values in surface.values.items()})


def whole_surface(solution: Solution, names: list[str]) -> Surface:
    groups = list(solution.sample_by_size(names, MOST_POINTS))
    starts = np.cumsum([0] + [grids["x"].size for grids in groups])
    triangles = [start + split(grids["x"].shape) for start, grids in zip(starts, groups)]
    values = joined({name: grid.ravel() for name, grid in grids.items()} for grids in groups)
    outline = joined(broken_line(faces_of(grids, "xy")) for grids in groups)
    return Surface(solution.label, "xy", values, np.concatenate(triangles), outline,
                   len(solution.nodal["x"]))


def sliced_surface(solution: Solution, names: list[str], plane: Plane) -> Surface:
    groups, plane_used = grids_across(solution, names, plane)
    values = {name: corners.ravel() for name, corners in slice_of(groups, plane_used).items()}
    outline = joined(broken_line(cut(faces_of(grids, AXES), plane_used)) for grids in groups)
    return Surface(f"{solution.label}, {plane}", AXES.replace(plane.axis, ""), values,
                   np.arange(values["x"].size).reshape(-1, 3), outline,
                   sum(len(grids["x"]) for grids in groups))


def surface_of(solution: Solution, names: list[str], plane: Plane | None,
               window: list[float] | None) -> Surface:
    """With a window, only what shows in it, so that the rest does not set the colours."""
    if solution.dimension == 3:
        z = solution.nodal["z"]
        plane = plane or Plane("z", float(z.min() + z.max()) / 2)
    else:
        plane = None
    axes = AXES.replace(plane.axis if plane else "z", "")
    sides = list(zip(axes, window[::2], window[1::2])) if window else []

    def require_any(seen: list[Array]) -> Array:
        if not np.all(seen, axis=0).any():
            raise BadInput(f"the --window misses the mesh of {solution.run.path}. "
                           "Move or widen it.")
        return np.asarray(np.all(seen, axis=0))

    if sides:
        solution = solution.of_cells(require_any([solution.may_reach(*side) for side in sides]))
    surface = sliced_surface(solution, names, plane) if plane else whole_surface(solution, names)
    if sides:
        seen = require_any([overlap(surface.values[axis][surface.triangles], start, end)
                            for axis, start, end in sides])
        return of_triangles(surface, seen)
    return surface
