"""Where two parts come closest, measured between points that are sampled on both surfaces."""

from dataclasses import dataclass

import numpy as np

from ...vectors import Floats, Ints, cross, dot, length, perpendicular_part, unit
from .part import Part

# These limits are shares of the smaller part's size. All other distances are in world space.

MAX_GAP = 0.1
"""Parts that are further apart do not touch. Models often leave out the bearing between two."""

_MARGIN = 0.15
"""How far around the closest points the surfaces are looked at."""

_CLOSE = 0.04
"""Points within this of the smallest gap are among the closest, as far as few samples can tell."""

_TOUCHING = 0.02
"""Points within this of the smallest gap are where the parts touch."""

_HALF_NEAR = 0.03
"""What is this much further from the other part than the smallest gap counts half."""

_FEW_SAMPLES, _MANY_SAMPLES = 600, 1500
"""For each part: to find the closest points, and then to measure there."""

_BLOCK = 128
"""Points whose nearest samples are found at once, so that their distances stay in the cache."""

_EVEN_STEPS = np.array([0.7548776662466927, 0.5698402909980532])
"""Multiples of these, modulo 1, fill a square evenly (the R2 sequence)."""


class SampledTriangles:
    """Points that are spread evenly over triangles, which are given by their corners (n, 3, 3)."""

    def __init__(self, corners: Floats, count: int) -> None:
        sides = corners[:, 1:] - corners[:, :1]
        areas = length(cross(sides[:, 0], sides[:, 1])).cumsum() / 2
        self.area_each = float(areas[-1]) / count
        steps = np.arange(count, dtype=np.float64) + 0.5
        chosen = np.searchsorted(areas, steps * self.area_each)

        shares = steps[:, None] * _EVEN_STEPS % 1
        is_outside = shares.sum(axis=1) > 1
        shares[is_outside] = 1 - shares[is_outside]
        self._corners = corners[chosen]
        self.points: Floats = self._corners[:, 0] + np.einsum("ni,nij->nj", shares, sides[chosen])

    def distances(self, points: Floats) -> Floats:
        """Return how far each point is from the triangle that its nearest sample lies on."""
        return _distances_to_triangles(points, self._corners[_nearest(points, self.points)])


@dataclass(frozen=True)
class Proximity:
    """The region where two parts touch."""

    parts: tuple[Part, Part]
    size: float
    """The diameter of a sphere around the smaller part."""
    gap: float
    """The smallest distance between the parts."""
    low: Floats
    high: Floats
    """The corners of a box around the region."""
    samples: tuple[SampledTriangles, SampledTriangles]
    """Each part's surface in that box."""
    touching: Floats
    """The sampled points (n, 3) of both parts that touch the other part."""
    area: float
    """The area that those points stand for."""

    @property
    def smaller_part(self) -> Part:
        return min(self.parts, key=lambda part: part.size)

    @property
    def middle(self) -> Floats:
        """The mean of the touching points."""
        middle: Floats = self.touching.mean(axis=0)
        return middle

    def nearness(self, side: int, points: Floats) -> Floats:
        """Return how near points of part 0 or 1 are to the other part, from 1 (touching) to 0."""
        beyond_gap = np.maximum(self.samples[1 - side].distances(points) - self.gap, 0)
        return 1 / (1 + (beyond_gap / (_HALF_NEAR * self.size)) ** 2)

    def distances_from(self, direction: Floats, pivot: Floats) -> Floats:
        """Return how far each of the touching points is from a line."""
        return length(perpendicular_part(self.touching - pivot, direction))


def proximity_of(first: Part, second: Part) -> Proximity | None:
    """Return where two parts touch, or None if they do not."""
    size = min(first.size, second.size)
    margin = _MARGIN * size
    low = np.maximum(first.low, second.low) - margin
    high = np.minimum(first.high, second.high) + margin
    if size == 0 or (low > high).any():
        return None

    for count in (_FEW_SAMPLES, _MANY_SAMPLES):
        surfaces = [_surface_in(part, low, high) for part in (first, second)]
        if not all(map(len, surfaces)):
            return None
        one, other = (SampledTriangles(surface, count) for surface in surfaces)
        points = np.concatenate([one.points, other.points])
        distances = np.concatenate([other.distances(one.points), one.distances(other.points)])
        gap = float(distances.min())
        if gap > (MAX_GAP + _CLOSE) * size:
            return None
        closest = points[distances < gap + _CLOSE * size]
        if count == _FEW_SAMPLES:
            low, high = closest.min(axis=0) - margin, closest.max(axis=0) + margin

    if gap > MAX_GAP * size:
        return None
    touches = distances < gap + _TOUCHING * size
    area = float(np.repeat([one.area_each, other.area_each], count)[touches].sum())
    return Proximity((first, second), size, gap, low, high, (one, other), points[touches], area)


def _surface_in(part: Part, low: Floats, high: Floats) -> Floats:
    """Return the corners of triangles that cover the part's surface in a box, and little more.

    Large triangles are halved until they fit, so that a floor's samples land near what is on it.
    """
    longest_allowed = length(high - low) / 2
    corners = part.corners_in(low, high)
    finished = [corners[:0]]
    while len(corners):
        sides = length(corners - corners[:, [1, 2, 0]])
        is_large = (sides > longest_allowed).any(axis=1)
        finished.append(corners[~is_large])
        longest_first = (sides[is_large].argmax(axis=1)[:, None] + np.arange(3, dtype=np.int64)) % 3
        a, b, c = corners[np.flatnonzero(is_large), longest_first.T]
        middle = (a + b) / 2
        halves = np.concatenate([[a, middle, c], [middle, b, c]], axis=1)
        is_in_box = ((halves.min(axis=0) <= high) & (halves.max(axis=0) >= low)).all(axis=1)
        corners = halves.swapaxes(0, 1)[is_in_box]
    return np.concatenate(finished)


def _nearest(points: Floats, targets: Floats) -> Ints:
    """Return the index of the nearest target for each point."""
    origin = targets.mean(axis=0)
    scale = np.abs(targets - origin).max() or 1.0
    targets = (targets - origin) / scale
    # The nearest target t to a point p has the largest p · t − t · t / 2, which is one product.
    columns = np.vstack([targets.T, -dot(targets, targets) / 2]).astype(np.float32)
    rows = np.ones((len(points), 4), np.float32)
    rows[:, :3] = (points - origin) / scale
    nearest = np.empty(len(points), np.int64)
    for start in range(0, len(points), _BLOCK):
        nearest[start : start + _BLOCK] = (rows[start : start + _BLOCK] @ columns).argmax(axis=1)
    return nearest


def _distances_to_triangles(points: Floats, corners: Floats) -> Floats:
    """Return the distance from each point (n, 3) to its own triangle (n, 3, 3)."""
    sides = corners[:, [1, 2, 0]] - corners
    offsets = points[:, None] - corners
    along = np.clip(dot(offsets, sides) / (dot(sides, sides) + 1e-300), 0, 1)
    to_outline = length(offsets - along[..., None] * sides).min(axis=1)

    normals = unit(cross(sides[:, 0], sides[:, 1]))
    is_above = (dot(cross(sides, offsets), normals[:, None]) > 0).all(axis=1)
    return np.where(is_above, np.abs(dot(offsets[:, 0], normals)), to_outline)
