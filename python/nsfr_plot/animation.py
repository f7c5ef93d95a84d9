"""Joins the pictures of a run's times into a GIF file."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image  # Pillow, which matplotlib needs too

from .base import Array


def drawn(figure: Any, dpi: int) -> Array:
    """[row, column, red green blue]"""
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())[..., :3]


def in_256_colours(pixels: Array) -> Any:
    """Pillow's usual choice of colours loses the rare ones, which are the peaks."""
    picture = Image.fromarray(pixels).quantize(method=Image.Quantize.MAXCOVERAGE)
    # Each colour becomes the mean of its pixels, or an even background would flicker.
    indices = np.asarray(picture).ravel()
    sums = np.stack([np.bincount(indices, part) for part in pixels.reshape(-1, 3).T], axis=1)
    means = sums / np.bincount(indices).clip(1)[:, np.newaxis]
    picture.putpalette(np.rint(means).astype(np.uint8).tobytes())
    return picture


@dataclass
class Animation:
    figures: Iterator[Any]  # made one at a time
    model: Any  # a figure whose layout all get, as theirs would shift with the labels

    def frames(self, dpi: int) -> Iterator[Any]:
        drawn(self.model, dpi)
        for figure in self.figures:
            figure.set_layout_engine("none")
            figure.set_size_inches(self.model.get_size_inches())
            for part, like in (*zip(figure.axes, self.model.axes),
                               *zip(figure.texts, self.model.texts)):
                part.set_position(like.get_position())
            yield in_256_colours(drawn(figure, dpi))

    def save(self, path: Path, dpi: int, frame_rate: float) -> None:
        frames = self.frames(dpi)
        hundredths = round(100 / frame_rate)  # of a second, in which a GIF file counts
        next(frames).save(path, save_all=True, append_images=frames, duration=10 * hundredths,
                          loop=0)
