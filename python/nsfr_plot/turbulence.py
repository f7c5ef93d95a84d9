"""The panels for the statistics of a run: mean profiles, spectra and lines."""

from __future__ import annotations

import numpy as np

from .base import AXES, Columns
from .chart import Curve, Panel
from .run import Run
from .series import gather
from .table import read_columns

MOST_SPECTRA = 8  # of one run


def tables_of(runs: list[Run], name: str) -> list[tuple[Run, Columns]]:
    tables = [(run, read_columns(run.path / name)) for run in runs if run.holds(name)]
    return [(run, table) for run, table in tables if table]


def mean_panels(runs: list[Run]) -> list[Panel]:
    by_axis: dict[str, list[tuple[str, str, Columns]]] = {}
    for run, table in tables_of(runs, "profile.csv"):
        by_axis.setdefault(next(iter(table)), []).append((run.label, "line", table))
    return [panel for axis, tables in by_axis.items() for panel in gather(axis, tables)]


def spectrum_panels(runs: list[Run]) -> list[Panel]:
    panel = Panel("wavenumber", "energy", x_scale="log", y_scale="log", in_decades=True)
    for run, table in tables_of(runs, "spectrum.csv"):
        times = np.unique(table["time"])
        shown = np.linspace(0, len(times) - 1, min(len(times), MOST_SPECTRA)).round().astype(int)
        for time in times[shown]:
            rows = table["time"] == time
            energy = table["energy"][rows]
            energy[energy < 1e-14 * energy.max()] = np.nan  # rounding would set the scale
            label = f"{run.label} " * (len(runs) > 1) + f"t = {time:.6g}"
            panel.curves.append(Curve(label, table["wavenumber"][rows], energy, "marked"))
    return [panel] if panel.curves else []


def line_panels(runs: list[Run]) -> list[Panel]:
    """Each line against the axis along which it runs furthest."""
    by_axis: dict[str, list[tuple[str, str, Columns]]] = {}
    for run, table in tables_of(runs, "lines.csv"):
        for line in np.unique(table["probe"]):
            own = {name: values[table["probe"] == line] for name, values in table.items()}
            _, along = max((float(np.ptp(own[axis])), axis) for axis in AXES if axis in own)
            shown = {name: values for name, values in own.items()
                     if name == along or name not in ("time", "probe", *AXES)}
            label = f"{run.label} " * (len(runs) > 1) + f"line {line:.0f}"
            by_axis.setdefault(along, []).append((label, "line", shown))
    return [panel for axis, tables in by_axis.items() for panel in gather(axis, tables)]
