"""Joins the pictures of a run's times into a GIF file."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image  # Pillow, which matplotlib needs too


@dataclass
class Animation:
    figures: Iterator[Any]  # made one at a time

    def frames(self, dpi: int) -> Iterator[Any]:
        """All have the layout of the first, which otherwise would shift with the labels."""
        first = None
        for figure in self.figures:
            figure.set_dpi(dpi)
            if first is None:
                first = figure
            else:
                figure.set_layout_engine("none")
                figure.set_size_inches(first.get_size_inches())
                for axes, model in zip(figure.axes, first.axes):
                    axes.set_position(model.get_position())
            canvas = FigureCanvasAgg(figure)
            canvas.draw()
            yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")

    def save(self, path: Path, dpi: int, frame_rate: float) -> None:
        frames = self.frames(dpi)
        hundredths = round(100 / frame_rate)  # of a second, in which a GIF file counts
        next(frames).save(path, save_all=True, append_images=frames, duration=10 * hundredths,
                          loop=0)
