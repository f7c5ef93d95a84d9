"""The command line of nsfr-plot."""

from __future__ import annotations

import argparse
import math
import re
import sys
from pathlib import Path

import numpy as np

from .animation import Animation
from .base import AXES, BadInput
from .pictures import Choices, all_pictures
from .reference import Reference
from .run import open_runs
from .simplices import Plane
from .table import number

BAD_INPUT, CANNOT_WRITE = 2, 4  # as for nsfr
DOTS_PER_INCH = 110


def read_plane(text: str) -> Plane:
    axis, _, position = text.replace(" ", "").partition("=")
    if axis not in tuple(AXES) or not math.isfinite(number(position)):
        raise argparse.ArgumentTypeError(f"'{text}' is no plane. Write it like z=0.5.")
    return Plane(axis, float(position))


def read_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="nsfr-plot", description="Draws what output directories of nsfr hold: solutions, "
        "histories, probes, walls, polars, lines, mean profiles, spectra, convergence and Fourier "
        "curves. Several directories overlay.")
    add = parser.add_argument
    add("directories", metavar="DIR", type=Path, nargs="+", help="of a run, a study or `fourier`")
    add("-o", "--output", metavar="DIR", type=Path, help="write here, not to the first directory")
    add("-r", "--reference", metavar="CSV", type=Path, action="append", default=[],
        help="add this file's columns to the panels whose axes have their names")
    # Scripts may hold this abbreviation, which --range would make ambiguous.
    add("--r", dest="reference", type=Path, action="append", help=argparse.SUPPRESS)
    add("--time", metavar="T", type=float, help="draw the solution nearest to T, not the last")
    add("--fields", metavar="A,B", type=lambda text: text.replace(",", " ").split() or None,
        help="draw these fields, such as mach,schlieren,error_pressure")
    add("--slice", metavar="z=0.5", type=read_plane,
        help="the plane through a 3D solution (the middle in z), or a line through a 2D one")
    add("--window", metavar=("LEFT", "RIGHT", "BOTTOM", "TOP"), type=float, nargs=4,
        help="show only this part of a field")
    add("--mesh", action=argparse.BooleanOptionalAction,
        help="outline the cells in a field or a slice; by default, if they are few")
    add("--log", action="store_true", help="draw the solution's size on a logarithmic scale")
    add("--range", metavar=("LOW", "HIGH"), type=float, nargs=2,
        help="the values at the ends of the colour bar, or of a profile's axis")
    add("--animate", action="store_true", help="also write a GIF of the solution at all its times")
    add("--frame-rate", metavar="N", type=float, default=10,
        help="the animation's pictures per second (10)")
    add("--per-volume", action="store_true", help="divide the history's integrals by the volume")
    add("--format", choices=["png", "pdf", "svg"], default="png")
    # argparse takes -1e-3 for an option, unless it holds a space.
    arguments = parser.parse_args([re.sub(r"^(?=-[\d.]+[eE][-+]?\d+$)", " ", w) for w in words])
    left, right, bottom, top = arguments.window or (0, 1, 0, 1)
    if not (0 < right - left < math.inf and 0 < top - bottom < math.inf):
        parser.error("--window needs LEFT < RIGHT and BOTTOM < TOP.")
    low, high = arguments.range or (1, 2)
    if not 0 < high - low < math.inf:
        parser.error("--range needs LOW < HIGH.")
    if arguments.log and low <= 0:
        parser.error("a logarithmic scale cannot reach zero. Give --range a LOW above 0.")
    if not 0.1 <= arguments.frame_rate <= 50:  # browsers slow down any GIF that is faster
        parser.error("--frame-rate needs a number from 0.1 to 50.")
    return arguments


def plot(arguments: argparse.Namespace) -> None:
    runs = open_runs(arguments.directories)
    choices = Choices([Reference(path) for path in arguments.reference], arguments.time,
                      arguments.fields, arguments.slice, arguments.window, arguments.mesh,
                      arguments.per_volume, arguments.log, arguments.range, arguments.animate)
    for run in runs:
        if not any(run.holds(name) for name in
                   ("history.csv", "solution.pvd", "study.csv", "fourier.csv")):
            inner = sorted(path.parent for path in run.path.glob("*/history.csv"))
            raise BadInput(f"{run.path} holds no output of nsfr. Name an output directory, "
                           f"such as {inner[0] if inner else 'output/<case name>'}.")
    directory = arguments.output or runs[0].path
    # A comparison must not replace the first directory's own pictures.
    prefix = "compare_" if len(runs) > 1 and not arguments.output else ""
    written = []
    for name, picture in all_pictures(runs, choices):
        directory.mkdir(parents=True, exist_ok=True)
        if isinstance(picture, Animation):
            path = directory / f"{prefix}{name}.gif"
            picture.save(path, DOTS_PER_INCH, arguments.frame_rate)
        else:
            path = directory / f"{prefix}{name}.{arguments.format}"
            picture.savefig(path, dpi=DOTS_PER_INCH if arguments.format == "png" else 200)
        written.append(path.suffix)
        print(f"Wrote {path}", flush=True)
    if not written:
        raise BadInput("there is nothing to draw yet. Wait for the run's first step.")
    if arguments.animate and ".gif" not in written:
        raise BadInput("--animate needs the solution at two or more times. "
                       "Name a single run's directory, and give that run Output/Solution interval.")
    for reference in choices.references:
        reference.warn_if_not_drawn()


def main(words: list[str]) -> int:
    try:
        with np.errstate(all="ignore"):  # a run that diverged has values that are not finite
            plot(read_arguments(words))
    except BadInput as error:
        print(f"nsfr-plot: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"nsfr-plot: {error.filename or 'a picture'}: {error.strerror}. "
              "Choose another place with --output.", file=sys.stderr)
        return CANNOT_WRITE
    return 0
