"""Give a flat sheet or a wire some walls, so that its outline can be treated as a surface."""

import numpy as np

from ..vectors import Floats, Ints, rounding_error
from .edges import have_three_vertices
from .welding import weld_seams


def open_half_edges(points: Floats, triangles: Ints) -> Ints:
    """Return the half-edges that are on a border of the mesh, even after its seams are welded."""
    welded, twins = weld_seams(points, triangles, rounding_error(points))
    has_area = have_three_vertices(welded)
    return np.flatnonzero((twins < 0) & has_area.repeat(3))


def extruded(points: Floats, edges: Ints, offset: Floats) -> tuple[Floats, Ints]:
    """Return the points and triangles of walls on edges (n, 2), from −offset to +offset."""
    low_start, low_end = edges.T
    high_start, high_end = edges.T + len(points)
    lower = np.stack([low_start, low_end, high_end], axis=1)
    upper = np.stack([low_start, high_end, high_start], axis=1)
    return np.concatenate([points - offset, points + offset]), np.concatenate([lower, upper])
