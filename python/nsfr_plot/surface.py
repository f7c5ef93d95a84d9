"""What a picture in colour shows: a 2D solution, or a slice of a 3D one, as small triangles."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from .base import AXES, Array, BadInput, Columns, joined, warn
from .simplices import Plane, cut, grids_across, missed_slice, off_faces, slice_of, split
from .solution import Solution

MOST_POINTS = 80_000  # about one for every two pixels in each direction

Side = tuple[str, float, float]  # of a window: the axis, the start and the end

warn_once = cache(warn)  # not for each picture of an animation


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


def whole_surface(solution: Solution, names: list[str]) -> Surface | None:
    groups = list(solution.sample_by_size(names, MOST_POINTS))
    if not groups:
        return None
    starts = np.cumsum([0] + [grids["x"].size for grids in groups])
    triangles = [start + split(grids["x"].shape) for start, grids in zip(starts, groups)]
    values = joined({name: grid.ravel() for name, grid in grids.items()} for grids in groups)
    outline = joined(broken_line(faces_of(grids, "xy")) for grids in groups)
    return Surface(solution.label, "xy", values, np.concatenate(triangles), outline,
                   len(solution.nodal["x"]))


def sliced_surface(solution: Solution, names: list[str], plane: Plane,
                   cells: Array) -> Surface | None:
    moved = off_faces(solution, plane)  # by the whole mesh, so that no window changes the side
    groups = grids_across(solution.of_cells(cells), names, moved)
    if not groups:
        return None
    values = {name: corners.ravel() for name, corners in slice_of(groups, moved).items()}
    outline = joined(broken_line(cut(faces_of(grids, AXES), moved)) for grids in groups)
    return Surface(f"{solution.label}, {plane}", AXES.replace(plane.axis, ""), values,
                   np.arange(values["x"].size).reshape(-1, 3), outline,
                   sum(len(grids["x"]) for grids in groups))


def touches_a_cell(solution: Solution, sides: list[Side]) -> bool:
    """Or only the box around one."""
    touches = []
    for axis, start, end in sides:
        low, high = solution.bounds(axis)
        touches.append((low <= end) & (high >= start))
    return bool(np.all(touches, axis=0).any())


def surface_of(solution: Solution, names: list[str], plane: Plane | None,
               window: list[float] | None) -> Surface:
    """With a window, only what shows in it, so that the rest does not set the colours."""
    if solution.dimension == 3:
        z = solution.nodal["z"]
        plane = plane or Plane("z", float(z.min() + z.max()) / 2)
    else:
        plane = None
    axes = AXES.replace(plane.axis if plane else "z", "")

    def within(sides: list[Side]) -> Surface | None:
        cells = np.ones(len(solution.nodal["x"]), bool)
        for side in sides:
            cells &= solution.may_reach(*side)
        surface = (sliced_surface(solution, names, plane, cells) if plane
                   else whole_surface(solution.of_cells(cells), names))
        if surface is None or not sides:
            return surface
        seen = np.all([overlap(surface.values[axis][surface.triangles], start, end)
                       for axis, start, end in sides], axis=0)
        return of_triangles(surface, seen) if seen.any() else None

    sides = list(zip(axes, window[::2], window[1::2])) if window else []
    if surface := within(sides):
        return surface
    miss = f"the --window misses the mesh of {solution.run.path}. Move or widen it."
    if not plane and not touches_a_cell(solution, sides):
        raise BadInput(miss)
    # A slice, or a window just beside a cell, gives an empty picture: scripts rely on status 0.
    if surface := within([]):
        warn_once(miss)
        return surface
    raise missed_slice(solution, plane) if plane else BadInput(miss)
