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


def along_directions(values: Array, matrices: list[Array]) -> Array:
    """Applies a matrix [node, point] to each direction of [cell, k, j, i]."""
    for matrix in matrices:
        values = np.tensordot(values, matrix, axes=(1, 0))
    return values


def basis_values(n_nodes: int, intervals: int) -> Array:
    """[node, point]: each node's polynomial at `intervals` + 1 equally spaced points."""
    nodes = np.linspace(0, 1, n_nodes)
    points = np.linspace(0, 1, intervals + 1)
    basis = np.ones((len(nodes), len(points)))
    for i, j in itertools.permutations(range(len(nodes)), 2):
        basis[i] *= (points - nodes[j]) / (nodes[i] - nodes[j])
    return basis


def basis_slopes(n_nodes: int) -> Array:
    """[node, node]: the derivative of each node's polynomial at the nodes."""
    distances = np.arange(n_nodes) - np.arange(n_nodes)[:, np.newaxis] + np.eye(n_nodes)
    products = distances.prod(axis=0)
    slopes = products / products[:, np.newaxis] / distances
    return np.asarray(slopes - np.diag(slopes.sum(axis=0))) * (n_nodes - 1)  # a constant has none


def resample(values: Array, intervals: int) -> Array:
    """The polynomials at `intervals` + 1 equally spaced points in each direction."""
    return along_directions(values, [basis_values(values.shape[1], intervals)] * (values.ndim - 1))


def resample_linearly(values: Array, intervals: int) -> Array:
    """The same by straight lines. A value that is not a number spoils only those next to it."""
    places = np.arange(intervals + 1) * (values.shape[1] - 1) / intervals
    before, after = np.floor(places).astype(int), np.ceil(places).astype(int)
    share = places - before
    for _ in range(values.ndim - 1):
        values = np.moveaxis(values, 1, -1)
        values = (1 - share) * values[..., before] + share * values[..., after]
    return values


def gradient_length(values: Array, coordinates: list[Array], intervals: int) -> Array:
    """|∇ values| of each cell's polynomial, at the points of resample()."""
    directions = range(len(coordinates))
    basis = basis_values(values.shape[1], intervals)
    slopes = basis_slopes(values.shape[1]) @ basis
    within = tuple(range(1, values.ndim))

    def derivatives(nodal: Array) -> Array:
        """[cell, k, j, i, direction]"""
        nodal = nodal - nodal.mean(within, float, keepdims=True)  # keeps digits far from zero
        return np.stack([along_directions(nodal, [slopes if d == wanted else basis
                                                  for d in directions])
                         for wanted in directions], axis=-1)

    jacobians = np.stack([derivatives(coordinate) for coordinate in coordinates], axis=-1)
    jacobians[np.linalg.det(jacobians) == 0] = np.nan  # the corner of a collapsed cell
    gradients = np.linalg.solve(jacobians, derivatives(values)[..., np.newaxis])[..., 0]
    # A picture of a uniform field must not magnify the rounding of single precision.
    gradients[np.ptp(values, within) < 3e-7 * abs(values).max(within)] = 0
    return np.asarray(np.linalg.norm(gradients, axis=-1))
