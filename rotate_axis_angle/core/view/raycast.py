"""Rays against boxes and triangles, in float64, and which triangles are near a place."""

import numpy as np

from ..vectors import Bools, Floats, Ints, Singles, cross, dot

_BUNDLE = 64
"""Triangles to a box. One level is enough when a million faces make only 31,000 boxes."""


def box_entries(low: Floats, high: Floats, origin: Floats, direction: Floats) -> Floats:
    """Where rays enter boxes, in multiples of their direction, or infinity. All are (3, ...)."""
    rate = 1 / np.where(np.abs(direction) < 1e-150, 1e-150, direction)
    a, b = (low - origin) * rate, (high - origin) * rate
    enter, leave = np.minimum(a, b).max(axis=0).clip(0), np.maximum(a, b).min(axis=0)
    return np.where(enter <= leave * (1 + 1e-9), enter, np.inf)


class Raycaster:
    """Triangles in bundles of close ones, each with a box around it."""

    def __init__(self, points: Floats, triangles: Ints) -> None:
        self._points, self._triangles = points, triangles
        columns = np.ascontiguousarray(points.T, np.float32)
        self._order = np.argsort(_z_order(columns).take(triangles[:, 0]))
        corners = triangles.take(self._order, axis=0).ravel()
        starts = np.arange(0, len(corners), 3 * _BUNDLE)
        margin = 2e-7 * float(np.abs(columns).max())
        self._low, self._high = np.empty((2, 3, len(starts)))
        for axis, column in enumerate(columns):
            values = column.take(corners)
            self._low[axis] = np.minimum.reduceat(values, starts) - margin
            self._high[axis] = np.maximum.reduceat(values, starts) + margin

    def cast(self, origin: Floats, direction: Floats) -> tuple[int, float] | None:
        """The first triangle on the ray, and how many directions away it is."""
        entries = box_entries(self._low, self._high, origin[:, None], direction[:, None])
        boxes = np.flatnonzero(entries < np.inf)
        boxes = boxes[np.argsort(entries[boxes])]
        best, nearest = None, np.inf
        for start in range(0, len(boxes), 32):
            if entries[boxes[start]] > nearest:
                break
            triangles = self._contents(boxes[start : start + 32])
            distances = self._distances(triangles, origin, direction)
            if distances.min() < nearest:
                best, nearest = int(triangles[distances.argmin()]), float(distances.min())
        return None if best is None else (best, nearest)

    def beside_ray(self, origin: Floats, direction: Floats, margin: float) -> Ints:
        """The triangles within this distance of the ray, among others."""
        boxes = self._low - margin, self._high + margin
        return self._within(box_entries(*boxes, origin[:, None], direction[:, None]) < np.inf)

    def beside_plane(self, point: Floats, normal: Floats, margin: float) -> Ints:
        """The triangles within this distance of the plane, among others."""
        heights = normal @ (self._low + self._high) / 2 - normal @ point
        return self._within(
            np.abs(heights) <= np.abs(normal) @ (self._high - self._low) / 2 + margin
        )

    def nearest(self, point: Floats, count: int, step: int = 1) -> Ints:
        """The triangles whose own boxes are nearest to the point, in order, or one in `step`."""
        distances = _squared_gaps(self._low, self._high, point)
        # Where the order takes a leap, a box is large and mostly empty. So take some to spare.
        boxes = min(2 * count // _BUNDLE + 24, len(distances))
        triangles = self._contents(np.argpartition(distances, boxes - 1)[:boxes])[::step]
        a, b, c = self._points.take(self._triangles.take(triangles, axis=0).T, axis=0)
        low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
        return triangles[np.argsort(_squared_gaps(low.T, high.T, point))[: count // step]]

    def _within(self, boxes: Bools) -> Ints:
        return self._contents(np.flatnonzero(boxes))

    def _contents(self, boxes: Ints) -> Ints:
        slots = (boxes[:, None] * _BUNDLE + np.arange(_BUNDLE)).ravel()
        return self._order.take(slots[slots < len(self._order)])

    def _distances(self, triangles: Ints, origin: Floats, direction: Floats) -> Floats:
        a, b, c = (self._points[column] for column in self._triangles[triangles].T)
        ab, ac, offset = b - a, c - a, origin - a
        normal, swept = cross(ab, ac), cross(offset, direction)
        with np.errstate(divide="ignore", invalid="ignore"):
            scale = -1 / (normal @ direction)
            u, v, t = dot(ac, swept) * scale, -dot(ab, swept) * scale, dot(offset, normal) * scale
            inside = (u >= -1e-9) & (v >= -1e-9) & (u + v <= 1 + 1e-9) & (t >= 0)
        return np.where(inside, t, np.inf)


def _squared_gaps(low: Floats, high: Floats, point: Floats) -> Floats:
    """From boxes (3, n) to a point."""
    squares: Floats = np.zeros(low.shape[1])
    for least, most, value in zip(low, high, point, strict=True):
        squares += (np.minimum(np.maximum(value, least), most) - value) ** 2
    return squares


def _z_order(points: Singles) -> Ints:
    """Keys that sort points (3, n) so that close ones stay together."""
    offsets = points - points.min(axis=1, keepdims=True)
    cells = (offsets * (1023 / (float(offsets.max()) or 1))).astype(np.intp)
    spread = sum(((np.arange(1024) >> bit) & 1) << (3 * bit) for bit in range(10))
    x, y, z = np.take(spread, cells)
    keys: Ints = x | y << 1 | z << 2
    return keys
