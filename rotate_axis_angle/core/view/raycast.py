"""Cast rays against boxes and triangles in float64, and find the triangles near a point."""

import numpy as np
from numpy.typing import NDArray

from ..vectors import Bools, Floats, Ints, Singles, cross, dot

_TRIANGLES_PER_BOX = 64
"""A million faces then make 31,000 boxes, which numpy tests so fast that no tree is needed."""

_BOXES_PER_BATCH = 32
"""A ray tests this many boxes at a time, from near to far, until it has passed its first hit."""

_SPARE_BOXES = 24
"""A search for the nearest triangles opens this many more boxes than could hold them. Where the
Z-order curve jumps, a box is large and mostly empty."""

_TRIANGLES_PER_PASS = 256 * _TRIANGLES_PER_BOX
"""The boxes are measured in passes whose arrays stay in the processor's cache."""

_FLOAT32_ERROR = 2e-7
"""Boxes are measured in float32, and widened by this share of the largest coordinate."""

_SLACK = 1e-9
"""The share of its size by which a ray may miss a box or a triangle, so that none slips through."""

_TINY = 1e-150
"""It stands in for zero in a direction. Its reciprocal times any coordinate is still finite."""

_BITS_PER_AXIS = 10
"""The Z-order curve runs through a grid of 1,024 cells a side, so its keys fit in 32 bits."""


def box_entries(low: Floats, high: Floats, origin: Floats, direction: Floats) -> Floats:
    """Return where rays enter boxes, in multiples of their direction, or infinity for a miss.

    All four arrays have X, Y and Z along their first axis, and broadcast against each other.
    """
    rate = 1 / np.where(np.abs(direction) < _TINY, _TINY, direction)
    to_low = (low - origin) * rate
    to_high = (high - origin) * rate
    enter = np.minimum(to_low, to_high).max(axis=0).clip(0)
    leave = np.maximum(to_low, to_high).min(axis=0)
    return np.where(enter <= leave * (1 + _SLACK), enter, np.inf)


class Raycaster:
    """A mesh's triangles, sorted into small groups of neighbors with a box around each group."""

    def __init__(self, points: Floats, triangles: Ints) -> None:
        self._points = points
        self._triangles = triangles
        columns = np.ascontiguousarray(points.T, np.float32)
        self._order = _sorting_order(_z_order_keys(columns).take(triangles[:, 0]))

        lows, highs = [], []
        for start in range(0, len(triangles), _TRIANGLES_PER_PASS):
            chosen = self._order[start : start + _TRIANGLES_PER_PASS]
            corners = columns.take(triangles.take(chosen, axis=0).ravel(), axis=1)
            box_starts = np.arange(0, corners.shape[1], 3 * _TRIANGLES_PER_BOX, dtype=np.intp)
            lows.append(np.minimum.reduceat(corners, box_starts, axis=1))
            highs.append(np.maximum.reduceat(corners, box_starts, axis=1))
        margin = _FLOAT32_ERROR * float(max(columns.max(), -columns.min()))
        self._low = np.hstack(lows).astype(np.float64) - margin
        self._high = np.hstack(highs).astype(np.float64) + margin

    def cast(self, origin: Floats, direction: Floats) -> tuple[int, float] | None:
        """Return the first triangle on a ray and its distance, in multiples of the direction."""
        entries = box_entries(self._low, self._high, origin[:, None], direction[:, None])
        boxes = np.flatnonzero(entries < np.inf)
        boxes = boxes[np.argsort(entries[boxes])]
        hit = None
        nearest = np.inf
        for start in range(0, len(boxes), _BOXES_PER_BATCH):
            if entries[boxes[start]] > nearest:
                break
            triangles = self._contents(boxes[start : start + _BOXES_PER_BATCH])
            distances = self._distances(triangles, origin, direction)
            if distances.min() < nearest:
                nearest = float(distances.min())
                hit = int(triangles[distances.argmin()]), nearest
        return hit

    def beside_ray(self, origin: Floats, direction: Floats, margin: float) -> Ints:
        """Return the triangles within the margin of a ray, and some that are further away."""
        low, high = self._low - margin, self._high + margin
        entries = box_entries(low, high, origin[:, None], direction[:, None])
        return self._contents(np.flatnonzero(entries < np.inf))

    def beside_plane(self, point: Floats, normal: Floats, margin: float) -> Ints:
        """Return the triangles within the margin of a plane, and some that are further away."""
        center_heights = normal @ (self._low + self._high) / 2 - normal @ point
        half_extents = np.abs(normal) @ (self._high - self._low) / 2
        return self._contents(np.flatnonzero(np.abs(center_heights) <= half_extents + margin))

    def nearest(self, point: Floats, count: int, step: int = 1) -> Ints:
        """Return the `count` triangles whose bounds are nearest to a point, the nearest first.

        With a `step`, return only one in so many of them, which is quicker.
        """
        box_distances = _squared_distances(self._low, self._high, point)
        box_count = min(2 * count // _TRIANGLES_PER_BOX + _SPARE_BOXES, len(box_distances))
        boxes = np.argpartition(box_distances, box_count - 1)[:box_count]
        triangles = self._contents(boxes)[::step]

        a, b, c = self._corners(triangles)
        low = np.minimum(np.minimum(a, b), c)
        high = np.maximum(np.maximum(a, b), c)
        order = np.argsort(_squared_distances(low.T, high.T, point))
        return triangles[order[: count // step]]

    def _contents(self, boxes: Ints) -> Ints:
        """Return the triangles in these boxes."""
        within_box = np.arange(_TRIANGLES_PER_BOX, dtype=np.intp)
        positions = (boxes[:, None] * _TRIANGLES_PER_BOX + within_box).ravel()
        return self._order.take(positions[positions < len(self._order)])

    def _corners(self, triangles: Ints) -> Floats:
        """Return the first, the second and the third corners of these triangles, as (3, n, 3)."""
        return self._points.take(self._triangles.take(triangles, axis=0).T, axis=0)

    def _distances(self, triangles: Ints, origin: Floats, direction: Floats) -> Floats:
        """Return where the ray meets each triangle, or infinity.

        This solves origin + t direction = a + u (b − a) + v (c − a) by Cramer's rule.
        """
        a, b, c = self._corners(triangles)
        normal = cross(b - a, c - a)
        moment = cross(origin - a, direction)
        with np.errstate(divide="ignore", invalid="ignore"):
            scale = -1 / (normal @ direction)
            u = dot(c - a, moment) * scale
            v = dot(a - b, moment) * scale
            t = dot(origin - a, normal) * scale
            hits: Bools = (u >= -_SLACK) & (v >= -_SLACK) & (u + v <= 1 + _SLACK) & (t >= 0)
        return np.where(hits, t, np.inf)


def _squared_distances(low: Floats, high: Floats, point: Floats) -> Floats:
    """Return the squared distance from a point to each box, whose bounds are (3, n)."""
    squares: Floats = np.zeros(low.shape[1])
    for least, greatest, value in zip(low, high, point, strict=True):
        squares += (np.minimum(np.maximum(value, least), greatest) - value) ** 2
    return squares


def _z_order_keys(points: Singles) -> NDArray[np.int32]:
    """Return each point's position along a Z-order curve, on which neighbors stay together.

    The points are (3, n). A key interleaves the bits of the three coordinates of a grid cell.
    """
    cell_numbers = np.arange(1 << _BITS_PER_AXIS, dtype=np.int32)
    spread_bits = np.zeros_like(cell_numbers)
    for bit in range(_BITS_PER_AXIS):
        spread_bits |= ((cell_numbers >> bit) & 1) << (3 * bit)

    low = points.min(axis=1)
    extent = float((points.max(axis=1) - low).max()) or 1.0
    keys = np.zeros(points.shape[1], np.int32)
    for axis in range(3):
        cells = (points[axis] - low[axis]) * ((len(cell_numbers) - 1) / extent)
        keys |= (spread_bits << axis).take(cells.astype(np.intp), mode="clip")
    return keys


def _sorting_order(keys: NDArray[np.int32]) -> Ints:
    """Return the indices that sort keys which are not negative, as `np.argsort` does.

    It is several times faster to sort numbers that have the key above and the index below.
    """
    packed = keys.astype(np.int64)
    packed <<= 32
    packed |= np.arange(len(keys), dtype=np.int64)
    packed.sort()
    packed &= (1 << 32) - 1
    return packed
