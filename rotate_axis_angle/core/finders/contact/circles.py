"""Sets of circles about Z, stored as the cells of a grid of radii and heights.

A rotating point never leaves its circle. So two surfaces that rub at the start can only ever rub on
the circles that both are on.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...vectors import Bools, Floats, Ints, length
from .cylindrical_mesh import PROFILE, RADIUS

_CELLS = 512
"""Along each side of the grid. A cell is then smaller than the roughness that is allowed."""


def profile_coordinates(points: Floats) -> Floats:
    """Return the radius and the height (..., 2) of points (..., 3)."""
    return np.stack([length(points[..., :2]), points[..., 2]], axis=-1)


class CircleGrid:
    """A grid over a range of radii and heights. Whatever is outside counts for the nearest cell.

    A *box* is a low and a high bound, each of which begins with a radius and a height.
    """

    def __init__(self, low: Floats, high: Floats) -> None:
        self._low = low
        self._cell_size = np.maximum(high - low, 1e-30) / _CELLS
        middles = np.arange(_CELLS, dtype=np.float64) + 0.5
        self.radii = (low[RADIUS] + self._cell_size[RADIUS] * middles)[:, None]
        """The radius of each row of cells, as a column that broadcasts against the grid."""

    def no_circles(self) -> "CircleSet":
        return CircleSet(self, np.zeros((_CELLS, _CELLS), bool))

    def circles_in(self, low: Floats, high: Floats) -> "CircleSet":
        """Return the circles that any of the boxes touches."""
        if not len(low):
            return self.no_circles()
        # Each box marks its four corners, and running sums then count the boxes over each cell.
        added, subtracted = self.box_corners(low, high)
        size = (_CELLS + 1) ** 2
        marks = np.bincount(added.ravel(), minlength=size)
        marks -= np.bincount(subtracted.ravel(), minlength=size)
        counts = marks.reshape(_CELLS + 1, -1).cumsum(axis=0).cumsum(axis=1)
        return CircleSet(self, counts[:-1, :-1] > 0)

    def cells_of(self, points: Floats) -> tuple[Ints, Ints]:
        """Return the row and the column of the cell that each point (n, 3) is on."""
        return self._cells(profile_coordinates(points))

    def box_corners(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        """Return the boxes' corners (2, n) in a summed-area table: to add, and to subtract."""
        first_row, first_column = self._cells(low)
        last_row, last_column = self._cells(high)
        top, bottom = first_row * (_CELLS + 1), (last_row + 1) * (_CELLS + 1)
        left, right = first_column, last_column + 1
        return np.array([top + left, bottom + right]), np.array([top + right, bottom + left])

    def _cells(self, bounds: Floats) -> tuple[Ints, Ints]:
        cells = ((bounds[:, PROFILE] - self._low) / self._cell_size).clip(0, _CELLS - 1)
        rows, columns = cells.astype(np.intp).T
        return rows, columns


@dataclass(frozen=True)
class CircleSet:
    """A set of circles about Z, which is stored as a mask over the cells of a grid."""

    grid: CircleGrid
    cells: Bools

    def __or__(self, other: "CircleSet") -> "CircleSet":
        return CircleSet(self.grid, self.cells | other.cells)

    def __and__(self, other: "CircleSet") -> "CircleSet":
        return CircleSet(self.grid, self.cells & other.cells)

    def __invert__(self) -> "CircleSet":
        return CircleSet(self.grid, ~self.cells)

    def reach_beyond(self, radius: float) -> bool:
        """Return whether any of the circles is larger than this."""
        return bool((self.cells & (self.grid.radii > radius)).any())

    def contain(self, points: Floats) -> Bools:
        """Return which points (n, 3) are on these circles."""
        contained: Bools = self.cells[self.grid.cells_of(points)]
        return contained

    def touch(self, low: Floats, high: Floats) -> Bools:
        """Return which boxes lie at least partly on these circles."""
        added, subtracted = self.grid.box_corners(low, high)
        table = self._summed_area_table
        touched: Bools = table.take(added).sum(axis=0) > table.take(subtracted).sum(axis=0)
        return touched

    def cover(self, low: Floats, high: Floats) -> Bools:
        """Return which boxes lie wholly on these circles."""
        return ~self._complement.touch(low, high)

    @cached_property
    def _complement(self) -> "CircleSet":
        return ~self

    @cached_property
    def _summed_area_table(self) -> Ints:
        table: Ints = np.pad(self.cells, (1, 0)).cumsum(axis=0, dtype=np.intp).cumsum(axis=1)
        return table
