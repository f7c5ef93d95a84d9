"""Pictures in colour: of 2D solutions on their curved cells, and of slices of 3D ones."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.tri import Triangulation

from .base import literal
from .chart import columns_for, new_figure
from .scale import Scales
from .surface import Surface

MOST_OUTLINED_CELLS = 1100  # more would hide the field
FAINT_OUTLINE = {"linewidth": 0.25, "alpha": 0.55}
CLEAR_OUTLINE = {"linewidth": 0.45, "alpha": 0.9}
# The brightness falls exponentially with the gradient, so that weak waves show beside a shock.
SCHLIEREN = ListedColormap(np.exp(-15 * np.linspace([0, 0, 0], [1, 1, 1], 1024)))


def colours_of(name: str, scales: Scales) -> dict[str, Any]:
    """Where the sign matters, white is zero."""
    low, high = scales.span(name)
    if scales.is_log(name):
        return {"cmap": "gray_r" if name.startswith("schlieren") else "viridis",
                "norm": LogNorm(low, high)}
    if name.startswith("schlieren"):
        return {"cmap": SCHLIEREN, "norm": Normalize(low if scales.limits else 0, high or 1)}
    is_signed = name.startswith(("error_", "vorticity", "q_criterion")) and low < 0 < high
    if is_signed and (low == -high or not scales.limits):
        return {"cmap": "RdBu_r", "norm": Normalize(-max(-low, high), max(-low, high))}
    return {"cmap": "viridis", "norm": Normalize(low, high)}


def colour_bar_ends(name: str, scales: Scales) -> str:
    """An end is pointed if there are values beyond it."""
    low, high = scales.span(name)
    seen = scales.shown(name, scales.seen(name))
    return ["neither", "min", "max", "both"][int(seen.min() < low) + 2 * int(seen.max() > high)]


def draw_surface(axes: Any, surface: Surface, name: str, scales: Scales,
                 outline: bool | None) -> None:
    x, y = (surface.values[axis] for axis in surface.axes)
    values = scales.shown(name, surface.values[name])
    if scales.is_log(name):
        values = np.maximum(values, scales.span(name)[0])  # or zeros would be holes
    colours = axes.tripcolor(Triangulation(x, y, surface.triangles), values, shading="gouraud",
                             rasterized=True, **colours_of(name, scales))
    bar = axes.figure.colorbar(colours, cax=axes.inset_axes([1.03, 0, 0.04, 1]),
                               extend=colour_bar_ends(name, scales))
    if not scales.is_log(name):
        bar.formatter.set_powerlimits((-3, 4))
        bar.ax.yaxis.set_offset_position("left")
    # In a schlieren picture, outlines would look like waves.
    is_usual = surface.n_cells <= MOST_OUTLINED_CELLS and not name.startswith("schlieren")
    if outline or (outline is None and is_usual):
        axes.plot(*(surface.outline[axis] for axis in surface.axes), color="black", snap=False,
                  **CLEAR_OUTLINE if outline else FAINT_OUTLINE)
    axes.set(xlabel=surface.axes[0], ylabel=surface.axes[1], xlim=(x.min(), x.max()),
             ylim=(y.min(), y.max()))


def draw_fields(surfaces: list[Surface], names: list[str], window: list[float] | None,
                outline: bool | None, scales: Scales) -> Any:
    """Several surfaces stand side by side, with a row for each field."""
    x, y = (surfaces[0].values[axis] for axis in surfaces[0].axes)
    left, right, bottom, top = window or (x.min(), x.max(), y.min(), y.max())
    aspect = (top - bottom) / (right - left)
    shown_aspect = min(max(aspect, 0.1), 3)
    width = (4.8 if len(names) * len(surfaces) == 1 else 3.2) / shown_aspect ** 0.5
    n_columns = len(surfaces) if len(surfaces) > 1 else columns_for(len(names))
    if len(surfaces) == 1 and aspect < 0.5:
        n_columns = 1 if len(names) < 4 else 2
    figure, all_axes = new_figure(len(names) * len(surfaces), n_columns,
                                  (1.07 * width + 1.4, width * shown_aspect + 0.9))
    figure.set_layout_engine("compressed")  # the usual one lets fixed aspects push labels out
    if len(surfaces) == 1:
        figure.suptitle(literal(surfaces[0].label))
    for index, axes in enumerate(all_axes):
        name, surface = names[index // len(surfaces)], surfaces[index % len(surfaces)]
        if name not in surface.values:
            axes.set_visible(False)
            continue
        draw_surface(axes, surface, name, scales, outline)
        axes.set_title(literal(scales.label(name) + f": {surface.label}" * (len(surfaces) > 1)),
                       size="medium")
        axes.locator_params(axis="x", steps=[1, 2, 5, 10])  # labels such as -0.75 would overlap
        axes.set_aspect(shown_aspect / aspect)
        if window:
            axes.axis(window)
    return figure
