"""Rays against boxes and triangles, in float64."""

import numpy as np

from ..vectors import Floats, Ints, cross, dot

_BUNDLE = 128
"""Triangles to a box. One level is enough when a million faces make only 16,000 boxes."""


def box_entries(low: Floats, high: Floats, origin: Floats, direction: Floats) -> Floats:
    """Where rays enter boxes, in multiples of their direction, or infinity. All are (3, ...)."""
    rate = 1 / np.where(np.abs(direction) < 1e-150, 1e-150, direction)
    a, b = (low - origin) * rate, (high - origin) * rate
    enter, leave = np.minimum(a, b).max(axis=0).clip(0), np.maximum(a, b).min(axis=0)
    return np.where(enter <= leave * (1 + 1e-9), enter, np.inf)


class Raycaster:
    def __init__(self, points: Floats, triangles: Ints) -> None:
        self._points, self._triangles = points, triangles
        a, b, c = (points.T.astype(np.float32)[:, column] for column in triangles.T)
        self._order = np.argsort(_z_order(a + b + c))
        starts = np.arange(0, len(triangles), _BUNDLE)
        margin = 2e-7 * np.abs(points).max()
        low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
        self._low = np.minimum.reduceat(low[:, self._order], starts, axis=1) - margin
        self._high = np.maximum.reduceat(high[:, self._order], starts, axis=1) + margin

    def cast(self, origin: Floats, direction: Floats) -> tuple[int, float] | None:
        """The first triangle on the ray, and how many directions away it is."""
        entries = box_entries(self._low, self._high, origin[:, None], direction[:, None])
        boxes = np.flatnonzero(entries < np.inf)
        boxes = boxes[np.argsort(entries[boxes])]
        best, nearest = None, np.inf
        for start in range(0, len(boxes), 32):
            if entries[boxes[start]] > nearest:
                break
            slots = (boxes[start : start + 32, None] * _BUNDLE + np.arange(_BUNDLE)).ravel()
            triangles = self._order[slots[slots < len(self._order)]]
            distances = self._distances(triangles, origin, direction)
            if distances.min() < nearest:
                best, nearest = int(triangles[distances.argmin()]), float(distances.min())
        return None if best is None else (best, nearest)

    def _distances(self, triangles: Ints, origin: Floats, direction: Floats) -> Floats:
        a, b, c = (self._points[column] for column in self._triangles[triangles].T)
        ab, ac, offset = b - a, c - a, origin - a
        normal, swept = cross(ab, ac), cross(offset, direction)
        with np.errstate(divide="ignore", invalid="ignore"):
            scale = -1 / (normal @ direction)
            u, v, t = dot(ac, swept) * scale, -dot(ab, swept) * scale, dot(offset, normal) * scale
            inside = (u >= -1e-9) & (v >= -1e-9) & (u + v <= 1 + 1e-9) & (t >= 0)
        return np.where(inside, t, np.inf)


def _z_order(points: Floats) -> Ints:
    """Keys that sort points (3, n) so that close ones stay together."""
    offsets = points - points.min(axis=1, keepdims=True)
    cells = (offsets * (1023 / (float(offsets.max()) or 1))).astype(np.intp)
    spread = sum(((np.arange(1024) >> bit) & 1) << (3 * bit) for bit in range(10))
    x, y, z = np.take(spread, cells)
    keys: Ints = x | y << 1 | z << 2
    return keys
