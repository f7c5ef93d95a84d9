"""The panels for solutions along a line: those in 1D, and slices of those in 2D."""

from __future__ import annotations

import numpy as np

from .base import Columns, joined
from .chart import Curve, Panel
from .scale import Scales
from .simplices import Plane, grids_across, missed_slice, off_faces, slice_of, split
from .solution import Solution

MOST_POINTS = 20_000


def along_line(solution: Solution, names: list[str], plane: Plane | None) -> tuple[str, Columns]:
    """The line's coordinate, and the values in its order."""
    if solution.dimension == 2 and plane:
        along = "y" if plane.axis == "x" else "x"
        moved = off_faces(solution, plane)
        groups = grids_across(solution, names, moved)
        if not groups:
            raise missed_slice(solution, plane)
        pieces = slice_of(groups, moved)
    else:
        along, pieces = "x", joined(
            {name: values.ravel()[split(values.shape)] for name, values in grids.items()}
            for grids in solution.sample_by_size(names, MOST_POINTS))
    # Piece by piece, so that the two values at a jump keep their order.
    rows = pieces[along].mean(axis=1).argsort()[:, np.newaxis]
    order = (rows, pieces[along].argsort(axis=1)[rows[:, 0]])
    return along, {name: values[order].ravel() for name, values in pieces.items()}


def profile_panels(solutions: list[Solution], names: list[str], plane: Plane | None) -> list[Panel]:
    """One for each name, which stays empty if no solution has that field at this time."""
    panels: dict[str, Panel] = {}
    exact_curves: dict[tuple[object, ...], tuple[Panel, Curve]] = {}
    for solution in solutions:
        along, values = along_line(solution, names + [f"exact_{name}" for name in names], plane)
        for name in names:
            panel = panels.setdefault(name, Panel(along, name))
            if name in values:
                panel.curves.append(Curve(solution.label, values[along], values[name]))
            if name in solution.exact:
                # Runs of one case share a curve.
                case = map(solution.run.settings.get, ("Fields/Exact", "Fields/Constants"))
                exact_curves[(name, solution.time, *case)] = (
                    panel, Curve("exact", values[along], values[f"exact_{name}"], "exact"))
    for panel, curve in exact_curves.values():
        panel.curves.append(curve)
    return list(panels.values())


def set_scale(panel: Panel, scales: Scales) -> None:
    name = panel.y_name
    for curve in panel.curves:
        curve.y = scales.shown(name, curve.y)
    panel.y_name, panel.y_scale = scales.label(name), "log" if scales.is_log(name) else "linear"
    low, high = scales.span(name)
    if scales.limits:
        panel.y_limits = (low, high)
    elif scales.is_log(name):
        room = np.power(high / low, 0.05)
        panel.y_limits = (low / room, high * room)
    elif low < high:
        room = 0.05 * (high - low)
        panel.y_limits = (low - room, high + room)
