"""Find the boxes that overlap a given box, without looking at all of them."""

import numpy as np

from ...mesh.grid import cell_keys
from ...vectors import Floats, Ints

_BRANCHES = 64
"""The children of each node. A wide tree needs few numpy calls for a query."""


class BoxTree:
    """Boxes along the world axes, each given by its lowest and its highest corner (n, 3)."""

    def __init__(self, lows: Floats, highs: Floats) -> None:
        self._order = _spatial_order((lows + highs) / 2)
        lows, highs = lows[self._order], highs[self._order]
        self._levels = [(lows, highs)]
        while len(lows) > _BRANCHES**2:
            starts = np.arange(0, len(lows), _BRANCHES, dtype=np.int64)
            lows = np.minimum.reduceat(lows, starts)
            highs = np.maximum.reduceat(highs, starts)
            self._levels.insert(0, (lows, highs))

    def overlapping(self, low: Floats, high: Floats) -> Ints:
        """Return the indices of the boxes that overlap this one."""
        nodes = np.arange(len(self._levels[0][0]), dtype=np.int64)
        for depth, (lows, highs) in enumerate(self._levels):
            if depth:
                nodes = (_BRANCHES * nodes[:, None] + np.arange(_BRANCHES, dtype=np.int64)).ravel()
                nodes = nodes[nodes < len(lows)]
            overlaps = (lows.take(nodes, axis=0) <= high) & (highs.take(nodes, axis=0) >= low)
            nodes = nodes[overlaps[:, 0] & overlaps[:, 1] & overlaps[:, 2]]
        return self._order[nodes]


def _spatial_order(points: Floats) -> Ints:
    """Return an order of the points in which those that follow each other are mostly close."""
    extent = float(np.ptp(points, axis=0).max()) if len(points) else 0.0
    if extent == 0:
        return np.arange(len(points), dtype=np.int64)
    return np.argsort(cell_keys((points - points[0]) * (_BRANCHES / extent)), kind="stable")
