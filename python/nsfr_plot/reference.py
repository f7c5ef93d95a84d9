"""A user's table, drawn in every panel whose two axes are among its columns."""

from __future__ import annotations

import codecs
import csv
import re
from pathlib import Path

import numpy as np

from .base import Array, BadInput, warn
from .chart import Curve, Panel

MOST_MARKED_POINTS = 60  # more are joined by a line


def read_lines(path: Path) -> dict[int, str]:
    """By their numbers, without the blank ones and the comments."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise BadInput(f"{path} cannot be read: {error.strerror}.") from None
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    lines = content.decode("utf-16" if wide else "utf-8-sig", "replace").splitlines()
    return {number: line for number, line in enumerate(lines, start=1)
            if line.strip()[:1] not in ("", "#")}


def find_separator(lines: list[str]) -> str:
    # Decimal commas would not be among the names. Tabs then only pad, and semicolons are text.
    if lines and ";" not in lines[0] and all("," in line for line in lines):
        return ","
    # A title may hold any sign, so the separator is the first of these that most lines have.
    return next((sign for sign in ";\t," if 2 * sum(sign in line for line in lines) > len(lines)),
                " ")


def split_line(line: str, separator: str) -> list[str]:
    if separator == " ":
        return line.split()
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def read_cells(path: Path) -> tuple[list[str], dict[int, list[str]]]:
    """The names, and the other rows by their line numbers."""
    lines = read_lines(path)
    separator = find_separator(list(lines.values()))
    try:
        rows = {number: split_line(line, separator) for number, line in lines.items()}
    except csv.Error as error:
        raise BadInput(f"{path} cannot be read: {error}.") from None
    first = next((number for number, row in rows.items() if sum(map(bool, row)) > 1), 0)
    names = rows.get(first, [])
    rows = {number: row for number, row in rows.items() if number > first and any(row)}
    whole = {number: row for number, row in rows.items() if len(row) == len(names)}
    if not names or not whole:
        raise BadInput(f"{path} is no table. It needs a line of names such as "
                       "'time,kinetic_energy', then lines with a number for each name.")
    if ragged := sorted(rows.keys() - whole.keys()):
        warn(f"{path}:{ragged[0]}: {len(rows[ragged[0]])} values for {len(names)} names. "
             f"Lines that are left out for this: {len(ragged)}.")
    if separator == ";":  # as spreadsheets write where the decimal sign is a comma
        whole = {number: [cell.replace(",", ".") for cell in row] for number, row in whole.items()}
    return names, whole


class Reference:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.names, self.rows = read_cells(path)
        self.columns: dict[str, Array] = {}  # those that a panel has asked for
        self.drawn = False

    def index_of(self, name: str) -> int | None:
        """Letter case counts only where it tells two columns apart."""
        if name in self.names:
            return self.names.index(name)
        return next((i for i, own in enumerate(self.names) if own.lower() == name.lower()), None)

    def column(self, name: str, index: int) -> Array:
        """NaN where a cell is empty, and with a warning where it is no number."""
        if name not in self.columns:
            values, faults = np.full(len(self.rows), np.nan), []
            for i, (number, row) in enumerate(self.rows.items()):
                try:
                    values[i] = float(re.sub("[dD]", "e", row[index]).replace("−", "-") or "nan")
                except ValueError:
                    faults.append(f"{self.path}:{number}: {row[index]!r} is not a number")
            if faults:
                warn(f"{faults[0]}. Values of {name} that are left out for this: {len(faults)}.")
            self.columns[name] = values
        return self.columns[name]

    def add_to(self, panel: Panel) -> None:
        x_index, y_index = self.index_of(panel.x_name), self.index_of(panel.y_name)
        # Published spectra name their two columns in many ways, but the first is always k.
        if ((panel.x_name, panel.y_name) == ("wavenumber", "energy") and len(self.names) == 2
                and re.match(r"(k|kappa|wavenumber)(?![a-z])", self.names[0].lower())):
            x_index, y_index = 0, 1
        if x_index is not None and y_index is not None:
            x, y = self.column(panel.x_name, x_index), self.column(panel.y_name, y_index)
            given = np.isfinite(x) & np.isfinite(y)
            style = "few" if given.sum() <= MOST_MARKED_POINTS else "reference"
            panel.curves.append(Curve(self.path.name, x[given], y[given], style))
            self.drawn |= bool(given.any())

    def warn_if_not_drawn(self) -> None:
        if not self.drawn:
            warn(f"{self.path} was not drawn: it has no values for the two axes of any panel. "
                 f"Its columns are {', '.join(self.names)}. Name them as the axes are named.")
