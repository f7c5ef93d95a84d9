"""The polar of a study: lift, drag and moment against the angle of attack, and lift on drag."""

from __future__ import annotations

import numpy as np

from .chart import Curve, Panel
from .run import Run
from .study import Study, determines, grouped
from .table import Row, number, read_rows

ANGLE = "angle of attack in degrees"


def last_row(run: Run) -> Row:
    """Empty unless the run has finished and has coefficients."""
    if "angle_of_attack" not in run.summary or run.summary["status"] != "finished":
        return {}
    rows = read_rows(run.path / "history.csv") if run.holds("history.csv") else []
    return {**rows[-1], ANGLE: str(run.summary["angle_of_attack"])} if rows else {}


def polar_panels(studies: list[Study]) -> list[Panel]:
    """A curve joins the runs that differ only in the keys that set the angle."""
    panels: dict[tuple[str, str], Panel] = {}
    for study in studies:
        ends = [last_row(study.member(row, "")) for row in study.rows]
        rows = [end | row for end, row in zip(ends, study.rows) if end]
        if len(grouped(rows, [ANGLE])) < 2:
            continue
        others = [key for key in [*study.keys, "variant", "table"]
                  if not determines(rows, [ANGLE], key)]
        walls = [name.removeprefix("lift_") for name in next(filter(None, ends))
                 if name.startswith("lift_")]
        for group in grouped(rows, others):
            group.sort(key=lambda row: number(row[ANGLE]))
            label = study.label(group, rows, [key for key in others if key in study.keys])
            for wall in walls:
                lift, drag, moment = (f"{name}_{wall}" for name in ("lift", "drag", "moment"))
                for names in ((ANGLE, lift), (ANGLE, drag), (ANGLE, moment), (drag, lift)):
                    x, y = (np.array([number(row.get(name, "")) for row in group])
                            for name in names)
                    panel = panels.setdefault(names, Panel(*names))
                    panel.curves.append(Curve(label, x, y, "marked"))
    return list(panels.values())
