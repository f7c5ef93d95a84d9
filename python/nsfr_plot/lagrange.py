"""VTK's Lagrange cells as arrays [cell, k, j, i], on equally spaced nodes."""

from __future__ import annotations

import itertools

import numpy as np

from .base import Array


def vtk_nodes(dimension: int, degree: int, as_vtk_8: bool) -> list[tuple[int, ...]]:
    """The index (i, j, k) of each node, in VTK's order: corners, edges, faces, interior."""
    inner = list(range(1, degree))
    low, high = [0], [degree]
    corners = [(low, low), (high, low), (high, high), (low, high)]
    edges = [(inner, low), (high, inner), (inner, high), (low, inner)]
    ends = (low, high)
    parts: list[tuple[list[int], ...]]
    if dimension == 1:
        parts = [(low,), (high,), (inner,)]
    elif dimension == 2:
        parts = [*corners, *edges, (inner, inner)]
    else:
        parts = [(*corner, z) for z in ends for corner in corners]
        parts += [(*edge, z) for z in ends for edge in edges]
        parts += [(*corners[i], inner) for i in ((0, 1, 3, 2) if as_vtk_8 else range(4))]
        parts += [(x, inner, inner) for x in ends] + [(inner, y, inner) for y in ends]
        parts += [(inner, inner, z) for z in (low, high, inner)]
    return [node[::-1] for part in parts for node in itertools.product(*part[::-1])]


def as_grids(connectivity: Array, dimension: int, as_vtk_8: bool) -> Array:
    """Takes [cell, VTK's node] to [cell, k, j, i]."""
    size = round(connectivity.shape[1] ** (1 / dimension))
    nodes = vtk_nodes(dimension, size - 1, as_vtk_8)
    order = sorted(range(len(nodes)), key=lambda index: nodes[index][::-1])
    return connectivity[:, order].reshape(-1, *[size] * dimension)


def resample(values: Array, intervals: int) -> Array:
    """The polynomials at `intervals` + 1 equally spaced points in each direction."""
    nodes = np.linspace(0, 1, values.shape[1])
    points = np.linspace(0, 1, intervals + 1)
    basis = np.ones((len(nodes), len(points)))
    for i, j in itertools.permutations(range(len(nodes)), 2):
        basis[i] *= (points - nodes[j]) / (nodes[i] - nodes[j])
    for _ in range(values.ndim - 1):
        values = np.tensordot(values, basis, axes=(1, 0))
    return values
