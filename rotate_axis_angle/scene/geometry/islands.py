"""How points are connected, and the islands that Individual Origins rotates separately.

An island is a connected part of an Edit Mode selection.
"""

import numpy as np

from ...core.mesh.connectivity import components
from ...core.vectors import Bools, Floats, Ints, Singles, sums_by_label


def centers(points: Singles, edges: Ints, selected: Bools) -> Floats:
    """Return the center (n, 3) of each point's island, given the edges (m, 2) between the points.

    The center is the mean position, which Blender calls the median point.
    """
    selected_edges = edges[selected[edges].all(axis=1)]
    island = components(len(points), selected_edges)
    sums = sums_by_label(island, points)
    sizes = np.bincount(island)
    means: Floats = sums[island] / sizes[island, None]
    return means


def chain_edges(sizes: Ints, cyclic: Bools) -> Ints:
    """Return the edges (m, 2) of curves whose points are numbered one curve after the other.

    `sizes` is the number of points in each curve, and `cyclic` says which curves are closed.
    """
    has_points = sizes > 0
    last = np.cumsum(sizes, dtype=np.intp)[has_points] - 1
    first = last - sizes[has_points] + 1

    point = np.arange(sizes.sum(), dtype=np.intp)
    next_point = point + 1
    next_point[last] = np.where(cyclic[has_points], first, last)
    edges: Ints = np.stack([point, next_point], axis=-1)[next_point != point]
    return edges


def grid_edges(*shape: int) -> Ints:
    """Return the edges (m, 2) of a grid whose points are numbered along the last axis first."""
    numbers = np.arange(np.prod(shape), dtype=np.intp).reshape(shape)
    edges = []
    for axis in range(len(shape)):
        slices = np.moveaxis(numbers, axis, 0)
        edges.append(np.stack([slices[:-1].ravel(), slices[1:].ravel()], axis=-1))
    return np.concatenate(edges)
