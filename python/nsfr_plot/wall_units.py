"""A mean profile in wall units: speeds over the friction velocity u, and lengths over ν / u."""

from __future__ import annotations

import numpy as np

from .base import AXES, Columns, warn
from .chart import Panel
from .run import Run
from .series import gather
from .table import read_columns
from .turbulence import tables_of


def mean_force(run: Run, direction: str) -> float:
    """The viscous one on all that Forces names, over the time of the averages."""
    history = read_columns(run.path / "history.csv")
    forces = [history[name] for name in history if name.startswith(f"viscous_force_{direction}_")]
    time = history["time"]
    start = max(time[-1] - run.summary["averaged_time"], time[0])
    times = np.concatenate([[start], time[time > start]])
    force = np.interp(times, time, np.sum(forces, axis=0))
    return float(np.sum(np.diff(times) * (force[1:] + force[:-1])) / (2 * (times[-1] - start)))


def viscosity_at(constants: dict[str, float], density: float, pressure: float) -> float:
    reference, sutherland = constants["Reference temperature"], constants["Sutherland temperature"]
    if reference == 0:
        return constants["Viscosity"]
    temperature = pressure / (constants["Gas constant"] * density)
    return float(constants["Viscosity"] * (temperature / reference) ** 1.5
                 * (reference + sutherland) / (temperature + sutherland))


def in_wall_units(run: Run, profile: Columns) -> list[tuple[float, Columns]]:
    """The place of each wall in Forces, with the part of the profile that is nearest to it.

    Empty unless those walls all lie across the profile's axis, and the flow rubs along them."""
    axis = next(iter(profile))
    walls = [read_columns(path) for path in sorted(run.path.glob("wall_*.csv"))]
    others = [other for other in AXES if other != axis and f"mean_velocity_{other}" in profile]
    if not (walls and others and run.summary["constants"].get("Viscosity")
            and all(wall and (abs(wall[f"normal_{axis}"]) > 0.999).all() for wall in walls)):
        return []
    forces = {other: mean_force(run, other) for other in others}
    stream = max(forces, key=lambda other: abs(forces[other]))
    stress = forces[stream] / sum(wall["area"].sum() for wall in walls)
    sides = {np.sign(normal): place for wall in walls
             for normal, place in zip(wall[f"normal_{axis}"], wall[axis])}

    parts = []
    for outward, place in sorted(sides.items()) if abs(stress) > 0 else []:
        distance = -outward * (profile[axis] - place)
        reach = np.ptp(list(sides.values())) / 2 or distance.max()
        nearest, order = distance.argmin(), distance.argsort()
        rows = order[(distance[order] > 1e-9 * reach) & (distance[order] < (1 + 1e-9) * reach)]
        density, pressure = profile["mean_density"][nearest], profile["mean_pressure"][nearest]
        speed = np.sqrt(abs(stress) / density)
        length = viscosity_at(run.summary["constants"], density, pressure) / (density * speed)
        table = {"y_plus": distance / length,
                 "U_plus": np.sign(stress) * profile[f"mean_velocity_{stream}"] / speed}
        for letter, along in zip("uvw", [stream, axis, *set(others) - {stream}]):
            table[f"{2 * letter}_plus"] = profile[f"reynolds_stress_{2 * along}"] / speed**2
        shear = profile["reynolds_stress_" + "".join(sorted(stream + axis))]
        table["uv_plus"] = -outward * np.sign(stress) * shear / speed**2
        parts.append((place, {name: values[rows] for name, values in table.items()}))
    return parts


def wall_unit_panels(runs: list[Run]) -> list[Panel]:
    tables = []
    for run, profile in tables_of(runs, "profile.csv"):
        if "averaged_time" not in run.summary:
            continue
        parts = in_wall_units(run, profile)
        if not parts and {"no-slip-wall", "wall-model"} & set(run.settings.values()):
            warn(f"{run.path} has no picture in wall units. For one, Output/Forces must name the "
                 "walls that lie across the profile, and no others.")
        for place, table in parts:
            wall = f"from {next(iter(profile))} = {place:.4g}"
            tables.append((f"{run.label} " * (len(runs) > 1) + wall, "line", table))
    panels = gather("y_plus", tables)
    for panel in panels:
        if panel.y_name == "U_plus":
            panel.x_scale, panel.in_decades = "log", True
    return panels
