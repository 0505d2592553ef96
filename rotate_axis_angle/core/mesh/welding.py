"""Join vertices that coincide, as they do along the seams of an imported mesh."""

import numpy as np

from ..vectors import Floats, Ints
from .connectivity import components
from .edges import half_edge_twins, half_edge_vertices
from .grid import MOST_CELLS, cell_keys

_GRID_SHIFTS = (0.0, 0.25, 0.5, 0.75)
"""In cells. Two points within a quarter of a cell share a cell in at least one of these grids,
because each of the three axes can put a boundary between them in only one."""


def close_pairs(points: Floats, distance: float) -> Ints:
    """Return pairs (m, 2) of indices that connect all points within this distance of each other.

    Points that are up to four times as far apart along each axis may be connected too.
    """
    pairs = [np.empty((0, 2), np.intp)]
    if not len(points) or distance == 0:
        return pairs[0]
    extent = float(points.max() - points.min())
    cell_size = max(len(_GRID_SHIFTS) * distance, extent / (MOST_CELLS - 2))
    for shift in _GRID_SHIFTS:
        keys = cell_keys(points / cell_size + shift)
        order = np.argsort(keys)
        same_as_next = np.flatnonzero(np.diff(keys[order]) == 0)
        pairs.append(np.stack([order[same_as_next], order[same_as_next + 1]], axis=-1))
    return np.concatenate(pairs)


def weld_seams(points: Floats, triangles: Ints, distance: float) -> tuple[Ints, Ints]:
    """Weld the open edges that meet, and collapse the edges that are shorter than the distance.

    Return the triangles, which still index `points`, and the twin of each of their half-edges.
    """
    triangles = triangles.astype(np.intp, copy=False)
    twins = half_edge_twins(triangles)
    on_open_edges = np.flatnonzero(np.bincount(triangles.ravel()[twins < 0]))
    seams = on_open_edges[close_pairs(points[on_open_edges], distance)]
    welds = np.concatenate([_short_edges(points, triangles, distance), seams])
    if len(welds):
        triangles = components(len(points), welds)[triangles]
        twins = half_edge_twins(triangles)
    return triangles, twins


def _short_edges(points: Floats, triangles: Ints, distance: float) -> Ints:
    """Return the edges (m, 2) whose ends are within the distance along every axis."""
    edges = half_edge_vertices(triangles)
    for column in points.T:
        edges = edges[np.abs(column[edges[:, 0]] - column[edges[:, 1]]) < distance]
    return edges
