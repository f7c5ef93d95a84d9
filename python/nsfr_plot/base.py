"""The types and the messages that all modules share."""

from __future__ import annotations

import sys
from typing import Any, Iterable

import numpy as np
import numpy.typing

Array = numpy.typing.NDArray[Any]
Columns = dict[str, Array]

AXES = "xyz"


class BadInput(Exception):
    """Ends the program with its message and status 2."""


def joined(parts: Iterable[Columns]) -> Columns:
    """The columns of each part, one after another."""
    first, *others = parts
    return {name: np.concatenate([part[name] for part in (first, *others)]) for name in first}


def warn(message: str) -> None:
    print(f"nsfr-plot: warning: {message}", file=sys.stderr)


def literal(text: str) -> str:
    """Matplotlib would read dollar signs as mathematics, and hide a label that starts with '_'."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")
