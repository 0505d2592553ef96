"""Sets of circles about Z, as the cells of a grid of radii and heights.

A turning point never leaves its circle. So what rubs at the start rubs on the same circles all the
way round, and those can be left out of the search.
"""

import numpy as np

from ...vectors import Bools, Floats, Ints, length

_CELLS = 512


class Circles:
    """The grid. Bounds and places start with a radius and a height."""

    def __init__(self, low: Floats, high: Floats) -> None:
        self._low, self._step = low, np.maximum(high - low, 1e-30) / _CELLS
        self.radii = (low[0] + self._step[0] * (np.arange(_CELLS) + 0.5))[:, None]

    def none(self) -> Bools:
        return np.zeros((_CELLS, _CELLS), bool)

    def within(self, low: Floats, high: Floats) -> Bools:
        """The cells that any of the boxes touches."""
        if not low.size:
            return self.none()
        plus, minus = (
            np.bincount(corners.ravel(), minlength=(_CELLS + 1) ** 2)
            for corners in self._corners(low, high)
        )
        counts = (plus - minus).reshape(_CELLS + 1, -1).cumsum(axis=0).cumsum(axis=1)
        covered: Bools = counts[:-1, :-1] > 0
        return covered

    def cover(self, cells: Bools, low: Floats, high: Floats) -> Bools:
        """Which boxes lie wholly in these cells."""
        others = np.pad(~cells, (1, 0)).cumsum(axis=0).cumsum(axis=1)
        plus, minus = (others.take(corners).sum(axis=0) for corners in self._corners(low, high))
        covered: Bools = plus == minus
        return covered

    def at(self, values: Floats, points: Floats) -> Floats:
        """Of a value for each cell, those on the circles through points (n, 3)."""
        found: Floats = values[tuple(self._cells(places_of(points)).T)]
        return found

    def _cells(self, places: Floats) -> Ints:
        return ((places[..., :2] - self._low) / self._step).clip(0, _CELLS - 1).astype(np.intp)

    def _corners(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        """The boxes' corners in a table of running sums: those to add, and those to subtract."""
        (r0, z0), (r1, z1) = self._cells(low).T, self._cells(high).T + 1
        r0, r1 = r0 * (_CELLS + 1), r1 * (_CELLS + 1)
        return np.array([r0 + z0, r1 + z1]), np.array([r0 + z1, r1 + z0])


def places_of(points: Floats) -> Floats:
    return np.stack([length(points[..., :2]), points[..., 2]], axis=-1)
