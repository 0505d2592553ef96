"""Number the cells of a cubic grid, so that sorting brings the points of each cell together."""

import numpy as np
from numpy.typing import NDArray

from ..vectors import Floats

Keys = NDArray[np.int64]

_BITS_PER_AXIS = 20

MOST_CELLS = 1 << _BITS_PER_AXIS
"""Cells along one axis of a grid. Cells that are further apart than this can share a key."""


def cell_keys(coordinates: Floats) -> Keys:
    """Return the key of the cell that each point (..., 3) is in. The cells are unit cubes.

    Keys add up like vectors: a cell's key plus the key of an offset is the key of that neighbor.
    """
    cells = np.floor(coordinates).astype(np.int64)
    keys: Keys = (cells[..., 0] * MOST_CELLS + cells[..., 1]) * MOST_CELLS + cells[..., 2]
    return keys
