"""Make a mesh lighter by merging all the vertices in each cell of a grid."""

from typing import NamedTuple

import numpy as np

from ..vectors import Floats, Ints, dot
from .edges import have_three_vertices
from .grid import MOST_CELLS, cell_keys


class Decimated(NamedTuple):
    """A lighter copy of a mesh, with one vertex for each cell that had any."""

    points: Floats
    """The original vertex that is nearest to the center of each cell. It is on the true surface."""
    triangles: Ints
    """The triangles whose corners are in three different cells."""
    new_indices: Ints
    """For each original vertex, the vertex that replaces it."""


def decimate(points: Floats, triangles: Ints, cell_size: float) -> Decimated:
    """Return the mesh with the vertices in each cube of this size merged into one."""
    offsets = points - [column.min() for column in points.T]
    coordinates = offsets / max(cell_size, float(offsets.max()) / (MOST_CELLS - 1))
    keys = cell_keys(coordinates)
    order = np.argsort(keys)
    begins_cell = np.diff(keys[order], prepend=-1) > 0
    sorted_cells = begins_cell.cumsum(dtype=np.intp) - 1
    new_indices = np.empty(len(points), np.intp)
    new_indices[order] = sorted_cells

    from_center = coordinates - np.floor(coordinates) - 0.5
    distances = dot(from_center, from_center)[order]
    least = np.minimum.reduceat(distances, np.flatnonzero(begins_cell))
    nearest = np.flatnonzero(distances == least[sorted_cells])
    kept = np.empty(len(least), np.intp)
    kept[sorted_cells[nearest]] = order[nearest]

    merged = new_indices.take(triangles)
    return Decimated(points[kept], merged[have_three_vertices(merged)], new_indices)
