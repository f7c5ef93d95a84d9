"""Decides which pictures some directories give."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Iterator

from .animation import Animation
from .base import BadInput
from .chart import Panel, draw_chart
from .field import draw_fields
from .polar import polar_panels
from .profiles import profile_panels, set_scale
from .reference import Reference
from .run import Run
from .scale import Scales
from .series import fourier_panels, history_panels, probe_panels, wall_panels
from .simplices import Plane
from .solution import Solution, fields_to_show, read_solution
from .study import Study, convergence_panels, cost_panels
from .surface import surface_of
from .turbulence import line_panels, mean_panels, spectrum_panels
from .wall_units import wall_unit_panels

Pictures = Iterator[tuple[str, Any]]  # the name of a file, and its figure or Animation


@dataclass
class Choices:
    references: list[Reference]
    time: float | None = None
    fields: list[str] | None = None
    plane: Plane | None = None
    window: list[float] | None = None
    outline: bool | None = None
    per_volume: bool = False
    log: bool = False
    limits: list[float] | None = None
    animate: bool = False


# A view samples some solutions and widens the scales to cover them. It gives the function that
# draws them, so that an animation can settle its scales before it draws anything.
View = Callable[[list[Solution], list[str], Choices, Scales], Callable[[], Any]]


def add_references(panels: list[Panel], choices: Choices) -> None:
    for panel in panels:
        for reference in choices.references:
            reference.add_to(panel)


def chart(name: str, panels: list[Panel], title: str, choices: Choices) -> Pictures:
    add_references(panels, choices)
    if panels:
        yield name, draw_chart(panels, title)


def profile_view(solutions: list[Solution], names: list[str], choices: Choices,
                 scales: Scales) -> Callable[[], Any]:
    title = solutions[0].label if len(solutions) == 1 else "Solution"
    title += f", {choices.plane}" * any(one.dimension == 2 for one in solutions)
    panels = profile_panels(solutions, names, choices.plane)
    add_references(panels, choices)
    for panel in panels:
        for curve in panel.curves:
            scales.cover(panel.y_name, curve.y)
        set_scale(panel, scales)
    return lambda: draw_chart(panels, title)


def field_view(solutions: list[Solution], names: list[str], choices: Choices,
               scales: Scales) -> Callable[[], Any]:
    surfaces = [surface_of(one, names, choices.plane, choices.window) for one in solutions]
    for surface in surfaces:
        for name, values in surface.values.items():
            scales.cover(name, values)
    return lambda: draw_fields(surfaces, names, choices.window, choices.outline, scales)


def animations(view: View, runs: list[Run], names: list[str],
               choices: Choices) -> Iterator[Animation]:
    """At the times of the run that has the most, if it has several, and all on the same scales."""
    times = max([sorted(run.solution_files()) for run in runs], key=len)
    scales = Scales(choices.log, choices.limits)

    def at(time: float) -> Callable[[], Any]:
        return view([read_solution(run, time) for run in runs], names, choices, scales)

    if len(times) > 1:
        for time in times:
            at(time)
        # The last has every field: the time averages begin late.
        yield Animation((at(time)() for time in times), model=at(times[-1])())


def solution_pictures(runs: list[Run], choices: Choices) -> Pictures:
    solutions = [read_solution(run, choices.time) for run in runs if run.solution_files()]
    if not solutions:
        return
    wanted = fields_to_show(solutions, choices.fields)
    lines = [one for one in solutions
             if one.dimension == 1 or (one.dimension == 2 and choices.plane)]
    surfaces = [one for one in solutions if one.dimension > 1]
    for name, view, shown in (("profile", profile_view, lines), ("field", field_view, surfaces)):
        names = [field for field in wanted if any(field in one.fields() for one in shown)]
        if names:
            yield name, view(shown, names, choices, Scales(choices.log, choices.limits))()
            if choices.animate:
                for animation in animations(view, [one.run for one in shown], names, choices):
                    yield name, animation


def run_pictures(runs: list[Run], title: str, choices: Choices) -> Pictures:
    for run in runs:
        if choices.per_volume and run.holds("history.csv") and "volume" not in run.summary:
            raise BadInput(f"--per-volume needs {run.path / 'summary.json'}. "
                           "Wait for the run to end.")
    yield from solution_pictures(runs, choices)
    history_title = title + ", per volume" * choices.per_volume
    yield from chart("history", history_panels(runs, choices.per_volume), history_title, choices)
    yield from chart("probes", probe_panels(runs), title, choices)
    yield from chart("walls", wall_panels(runs), title, choices)
    yield from chart("lines", line_panels(runs), title, choices)
    yield from chart("means", mean_panels(runs), title, choices)
    yield from chart("wall_units", wall_unit_panels(runs), title, choices)
    yield from chart("spectrum", spectrum_panels(runs), title, choices)
    yield from chart("fourier", fourier_panels(runs), title, choices)


def all_pictures(runs: list[Run], choices: Choices) -> Pictures:
    """One at a time, as a figure may be large."""
    title = runs[0].label if len(runs) == 1 else "Comparison"
    studies = [Study(run, len(runs) > 1) for run in runs if run.holds("study.csv")]
    yield from chart("convergence", convergence_panels(studies), title, choices)
    yield from chart("cost", cost_panels(studies), title, choices)
    yield from chart("polar", polar_panels(studies), title, choices)

    # The runs of any other study are compared like directories, a table at a time.
    tables = {"": [run for run in runs if not run.holds("study.csv")]}
    for study in studies:
        for table, members in [] if study.converges() else study.members_by_table():
            tables.setdefault(table, []).extend(members)
    for index, (table, members) in enumerate(tables.items()):
        for name, figure in run_pictures(members, table or title, choices):
            yield name + f"_{index}" * (index > 0), figure
