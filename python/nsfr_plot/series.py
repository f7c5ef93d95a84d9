"""The panels for the CSV files of a run: history, probes, walls and Fourier curves."""

from __future__ import annotations

from urllib.parse import unquote

import numpy as np

from .base import AXES, Columns
from .chart import Curve, Panel
from .run import Run
from .table import read_columns

NOT_INTEGRALS = ("step", "time", "dt", "min_", "max_", "limited_", "residual", "force_",
                 "pressure_force_", "viscous_force_", "newton", "linear_", "cfl", "cells",
                 "forcing_", "degree", "mass_flow_", "heat_flow_", "lift_", "drag_", "moment_")


def gather(x_name: str, tables: list[tuple[str, str, Columns]]) -> list[Panel]:
    """One panel for each other column, with a curve from each (label, style, table) that has it."""
    panels: dict[str, Panel] = {}
    for label, style, table in tables:
        for name, values in table.items():
            if name != x_name and x_name in table:
                panel = panels.setdefault(name, Panel(x_name, name))
                panel.curves.append(Curve(label, table[x_name], values, style))
    return list(panels.values())


def clock_of(runs: list[Run]) -> str:
    return "step" if all(run.is_steady for run in runs) else "time"


def read_history(run: Run, per_volume: bool) -> Columns:
    table = read_columns(run.path / "history.csv")
    if not {"time", "dt"} <= table.keys():
        return {}
    table["dt"][table["dt"] == 0] = np.nan  # before the first step
    if run.is_steady:
        del table["dt"]
    elif "dissipation" in table and len(table["time"]) > 2:
        table["dissipation_rate"] = -np.gradient(table["kinetic_energy"], table["time"])
    for name in table:
        if per_volume and not name.startswith(NOT_INTEGRALS):
            table[name] /= run.summary["volume"]
    changes = {f"change of {name}": table[name] - table[name][0]
               for name in table if name.startswith("integral_")}
    return {name: table[name] for name in table if not name.startswith("integral_")} | changes


def history_panels(runs: list[Run], per_volume: bool) -> list[Panel]:
    tables = [(run.label, "diverged" if run.summary.get("status") == "diverged" else "line",
               read_history(run, per_volume)) for run in runs if run.holds("history.csv")]
    panels = gather(clock_of(runs), tables)
    for panel in panels:
        if "residual" in panel.y_name:
            panel.y_scale = "log"
    return [panel for panel in panels if panel.y_name not in ("step", "time")]


def probe_panels(runs: list[Run]) -> list[Panel]:
    tables = []
    for run in runs:
        table = read_columns(run.path / "probes.csv") if run.holds("probes.csv") else {}
        for probe in np.unique(table.get("probe", [])):
            own = {name: values[table["probe"] == probe] for name, values in table.items()}
            del own["probe"]
            own[clock_of(runs)] = own.pop("time")
            place = ", ".join(f"{own.pop(axis)[0]:.4g}" for axis in AXES if axis in own)
            tables.append((f"{run.label} " * (len(runs) > 1) + f"at ({place})", "line", own))
    return gather(clock_of(runs), tables)


def wall_panels(runs: list[Run]) -> list[Panel]:
    """As dots, because a wall may pass each x twice."""
    panels: dict[str, list[tuple[str, str, Columns]]] = {}
    for run in runs:
        for path in sorted(run.path.glob("wall_*.csv")):
            table = read_columns(path)
            widths = {axis: float(np.ptp(table[axis])) for axis in AXES if axis in table}
            if not widths:
                continue
            widest = max(widths, key=lambda axis: widths[axis])
            along = "x" if widths["x"] > 0.5 * widths[widest] else widest
            shown = {name: values for name, values in table.items()
                     if name == along or name.startswith(("pressure", "friction"))
                     or (name in ("cp", "cf", "heat_flux", "y_plus") and values.any())}
            label = f"{run.label} " * (len(runs) > 1) + unquote(path.stem.removeprefix("wall_"))
            panels.setdefault(along, []).append((label, "dots", shown))
    result = [panel for along, tables in panels.items() for panel in gather(along, tables)]
    for panel in result:
        panel.y_points_down = panel.y_name == "cp"  # so that a wing's upper side is on top
    return result


def fourier_panels(runs: list[Run]) -> list[Panel]:
    panels = gather("wavenumber", [(run.label, "line", read_columns(run.path / "fourier.csv"))
                                   for run in runs if run.holds("fourier.csv")])
    for panel in panels:
        wavenumbers = panel.curves[0].x
        disperses = panel.y_name == "dispersion"
        panel.title = f"{'Real' if disperses else 'Imaginary'} part of k* h / (p+1)"
        panel.curves.append(Curve("exact", wavenumbers, wavenumbers * disperses, "exact"))
    return panels
