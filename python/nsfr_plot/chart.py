"""Pictures of curves. The other modules say what to draw, and this one how."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, ScalarFormatter

from .base import Array, literal

DASHES = ["-", "--", "-.", ":"]
STYLES: dict[str, dict[str, Any]] = {
    "line": {},
    "diverged": {},
    "marked": {"marker": "o", "markersize": 4},
    "dots": {"marker": ".", "markersize": 3, "linestyle": ""},
    "exact": {"color": "black", "linestyle": "--", "linewidth": 0.9},
    "reference": {"color": "black", "linestyle": ":", "linewidth": 1.2},
    "few": {"color": "black", "linestyle": "", "marker": "s", "markersize": 7, "fillstyle": "none",
            "markeredgewidth": 0.7},
}


@dataclass
class Curve:
    label: str
    x: Array
    y: Array
    style: str = "line"
    remark: str = ""  # follows the label in this panel's legend


@dataclass
class Panel:
    x_name: str
    y_name: str
    curves: list[Curve] = field(default_factory=list)
    title: str = ""
    x_scale: str = "linear"
    y_scale: str = "linear"
    y_limits: tuple[float, float] | None = None
    in_decades: bool = False  # else a logarithmic x has its marks at the powers of two
    y_points_down: bool = False


def new_figure(n_panels: int, n_columns: int, size: tuple[float, float]) -> tuple[Any, list[Any]]:
    """`size` is that of one panel, in inches."""
    n_rows = math.ceil(n_panels / n_columns)
    figure = Figure(figsize=(size[0] * n_columns, size[1] * n_rows + 0.4), layout="constrained")
    return figure, [figure.add_subplot(n_rows, n_columns, i + 1) for i in range(n_panels)]


def columns_for(n_panels: int) -> int:
    return 2 if n_panels == 4 else min(n_panels, 3 if n_panels <= 12 else 4)


def draw_panel(axes: Any, panel: Panel, labels: list[str]) -> None:
    axes.set(xlabel=literal(panel.x_name), ylabel=literal(panel.y_name), xscale=panel.x_scale,
             yscale=panel.y_scale, title=literal(panel.title))
    axes.grid(alpha=0.3)
    blow_ups = []
    for curve in panel.curves:
        index = labels.index(curve.label)
        style = {"color": f"C{index}", "linestyle": DASHES[index // 10 % 4], "linewidth": 1.3}
        style |= STYLES[curve.style]
        drawable = (abs(curve.y) < 1e200) & ((curve.y > 0) | (panel.y_scale == "linear"))
        y = np.where(drawable, curve.y, np.nan)
        if drawable.sum() == 1:  # a line through one point cannot be seen
            style.setdefault("marker", ".")
        # The end of a run that diverged must not set the scale for the others.
        end = math.ceil(0.8 * len(y)) if curve.style == "diverged" and len(labels) > 1 else len(y)
        label = literal(curve.label + curve.remark)
        line, = axes.plot(curve.x[:end], y[:end], label=label, **style)
        if end < len(y):
            blow_ups.append((line, curve.x, y))
            axes.update_datalim([(curve.x[-1], 0)], updatey=False)
    for line, x, y in blow_ups:
        line.set_data(x, y)
    if panel.y_limits:
        for curve in panel.curves:  # all of the line, also where a logarithmic scale hides it
            axes.update_datalim(np.column_stack([curve.x, np.ones(len(curve.x))]), updatey=False)
        axes.set_ylim(panel.y_limits)
    if panel.y_points_down:
        axes.invert_yaxis()
    if panel.y_scale == "linear":
        axes.ticklabel_format(axis="y", scilimits=(-3, 4))
    if panel.x_scale == "log" and axes.get_xlim()[1] < 1e4 and not panel.in_decades:
        axes.xaxis.set(major_locator=LogLocator(2), major_formatter=ScalarFormatter(),
                       minor_formatter=NullFormatter())


def draw_chart(panels: list[Panel], title: str) -> Any:
    """A label has one colour in all panels. They share a legend, unless they add remarks to it."""
    labels = list(dict.fromkeys(curve.label for panel in panels for curve in panel.curves))
    remarks = any(curve.remark for panel in panels for curve in panel.curves)
    size = (6.4, 4.6) if remarks or len(panels) == 1 else (4.6, 3.1)
    n_columns = columns_for(len(panels))
    figure, all_axes = new_figure(len(panels), n_columns, size)
    figure.suptitle(literal(title))
    for axes, panel in zip(all_axes, panels):
        draw_panel(axes, panel, labels)
        if remarks:
            axes.legend(fontsize="x-small", ncol=1 + len(panel.curves) // 11, loc="lower left")
    if not remarks and len(labels) > 1:
        lines = {line.get_label(): line for axes in all_axes for line in axes.lines}
        per_row = max(1, int(16 * figure.get_figwidth() / (9 + max(map(len, labels)))))
        height = 0.15 + 0.19 * math.ceil(len(lines) / per_row)
        figure.set_figheight(figure.get_figheight() + height)
        share = height / figure.get_figheight()
        figure.get_layout_engine().set(rect=(0, share, 1, 1 - share))
        figure.legend(handles=list(lines.values()), loc="lower center", ncol=per_row, frameon=False,
                      fontsize="small")
    return figure
