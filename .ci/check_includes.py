#!/usr/bin/env python3
"""Checks that each room includes only those before it, and deal.II only where it may."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Iterator

INCLUDE = re.compile(r'\s*#\s*include\s*(["<])(.*?)[">]')
WITHOUT_DEAL_II = ("base", "equations", "kernels", "registry")


def room_of(path: str, rooms: list[str]) -> str:
    """Of a path from include/nsfr or source. Empty if it lies in none."""
    return next((room for room in rooms if path.startswith(room + "/")), "")


def fault_of_ours(included: str, room: str, is_private: bool, rooms: list[str]) -> str:
    """For one of our own headers. Empty if there is no fault."""
    if ".." in included.split("/"):
        return 'write the path from include/ or source/, as in "nsfr/base/error.h"'
    other = room_of(included.removeprefix("nsfr/"), rooms)
    if included == "nsfr/simulation.h":
        other = "app/simulation"
    if other not in rooms[:rooms.index(room) + 1]:
        return f"{room} may use only the rooms before it: {', '.join(rooms)}"
    if included.startswith("nsfr/"):
        return ""
    if not is_private:
        return "a header in include/ must not use one in source/"
    if other != room and not included.endswith(".template.h"):
        return f"that header is private to {other}"
    return ""


def fault_of_deal_ii(room: str, is_private: bool) -> str:
    if room.split("/")[0] in WITHOUT_DEAL_II:
        return f"{room} must not use deal.II"
    return "" if is_private else "only files in source/ may use deal.II"


def faults_in(path: Path, room: str, is_private: bool, rooms: list[str]) -> Iterator[str]:
    for number, line in enumerate(path.read_text("utf-8").splitlines(), start=1):
        fault = ""
        if not (include := INCLUDE.match(line)):
            continue
        if include[2].startswith("deal.II/"):
            fault = fault_of_deal_ii(room, is_private)
        elif include[1] == '"' or include[2].startswith("nsfr/"):
            fault = fault_of_ours(include[2], room, is_private, rooms)
        if fault:
            yield f"{number}: includes {include[2]}, but {fault}"


def faults(root: Path) -> Iterator[str]:
    cmake = (root / "CMakeLists.txt").read_text("utf-8")
    rooms = re.findall(r"set\(NSFR_ROOMS\s([^)]*)", cmake)[0].split()
    for tree in (root / "include/nsfr", root / "source"):
        for path in sorted(tree.glob("*/**/*")):
            if path.suffix not in (".h", ".cc", ".in"):
                continue
            name, room = path.relative_to(root), room_of(path.relative_to(tree).as_posix(), rooms)
            if not room:
                yield f"{name}: its folder is not among NSFR_ROOMS in CMakeLists.txt"
                continue
            for fault in faults_in(path, room, tree.name == "source", rooms):
                yield f"{name}:{fault}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).resolve().parents[1])) or 0)
