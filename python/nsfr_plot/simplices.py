"""Splits the grids in cells into triangles or tetrahedra, and cuts those with a plane."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np

from .base import Array, BadInput, Columns, joined
from .solution import Solution

MOST_POINTS = 300_000  # in the cells that are cut
SLIVER = 1e-3  # of an edge

# For vertices sorted by height, and so many below the plane: the edges under each new simplex.
CUT_EDGES = {
    2: {1: [[(0, 1), (0, 2)]], 2: [[(0, 2), (1, 2)]]},
    3: {1: [[(0, 1), (0, 2), (0, 3)]],
        2: [[(0, 2), (0, 3), (1, 3)], [(0, 2), (1, 3), (1, 2)]],
        3: [[(0, 3), (1, 3), (2, 3)]]},
}


@dataclass
class Plane:
    axis: str
    position: float

    def __str__(self) -> str:
        return f"{self.axis} = {self.position:.10g}"


def split(shape: tuple[int, ...]) -> Array:
    """[simplex, vertex], as indices into a flattened array [cell, k, j, i] of this shape."""
    dimension = len(shape) - 1
    all_but_last = (slice(None),) + (slice(-1),) * dimension
    first_corners = np.arange(math.prod(shape)).reshape(shape)[all_but_last]
    strides = [shape[1] ** d for d in range(dimension)]
    paths = np.array([np.cumsum([0, *steps]) for steps in itertools.permutations(strides)])
    return np.reshape(first_corners.reshape(-1, 1, 1) + paths, (-1, dimension + 1))


def cut(values: Columns, plane: Plane) -> Columns:
    """The values on the simplices in which the plane meets some grids, as [simplex, vertex]."""
    heights = values[plane.axis] - plane.position
    dimension = heights.ndim - 1
    simplices = split(heights.shape)
    heights = heights.ravel()
    n_below = (heights < 0)[simplices].sum(axis=1)
    edges = []
    for count, pieces in CUT_EDGES[dimension].items():
        chosen = simplices[n_below == count]
        chosen = np.take_along_axis(chosen, heights[chosen].argsort(axis=1), axis=1)
        edges.append(chosen[:, pieces].reshape(-1, dimension, 2))
    below, above = np.moveaxis(np.concatenate(edges), 2, 0)
    share = heights[below] / (heights[below] - heights[above])
    if dimension == 3:
        # Two corners at one grid point make a triangle that matplotlib draws as specks.
        at = np.where(share < SLIVER, below, np.where(share > 1 - SLIVER, above, [-1, -2, -3]))
        wide = (at != np.roll(at, 1, axis=1)).all(axis=1)
        below, above, share = below[wide], above[wide], share[wide]
    return {name: (1 - share) * column.ravel()[below] + share * column.ravel()[above]
            for name, column in values.items()}


def slice_of(groups: list[Columns], plane: Plane) -> Columns:
    """Segments of a 2D solution or triangles of a 3D one, as [simplex, vertex]."""
    return joined(cut(grids, plane) for grids in groups)


def off_faces(solution: Solution, plane: Plane) -> Plane:
    """A plane in a face would pass from cell to cell with the rounding, so move it, inwards."""
    if plane.axis not in solution.nodal:
        raise BadInput(f"{solution.run.path} is not 3D. Slice it along x or y.")
    stored = solution.nodal[plane.axis]
    low, high = solution.bounds(plane.axis)
    rounding = (1e-6 if stored.dtype == np.float32 else 1e-13) * float(abs(stored).max())
    nudge = max(rounding, 1e-6 * (high - low).min())
    inwards = 1 if 2 * plane.position < low.min() + high.max() else -1
    return Plane(plane.axis, plane.position + inwards * nudge)


def grids_across(solution: Solution, names: list[str], plane: Plane) -> list[Columns]:
    """Fine grids in the cells that a plane cuts, in groups."""
    near = solution.of_cells(solution.may_reach(plane.axis, plane.position, plane.position))
    groups = []
    for grids in near.sample_by_size(names, MOST_POINTS):
        below = (grids[plane.axis] < plane.position).reshape(len(grids["x"]), -1)
        crossed = below.any(axis=1) & ~below.all(axis=1)
        if crossed.any():
            groups.append({name: values[crossed] for name, values in grids.items()})
    return groups


def missed_slice(solution: Solution, plane: Plane) -> BadInput:
    low, high = solution.bounds(plane.axis)
    return BadInput(f"the slice {plane} misses the mesh of {solution.run.path}. "
                    f"Choose {plane.axis} from {low.min():.10g} to {high.max():.10g}.")
