"""The edges along which a mesh bends, linked into curves, and the circles that those follow."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...mesh.connectivity import Groups
from ...mesh.edges import half_edge_vertices
from ...mesh.welding import weld_seams
from ...progress import Work
from ...vectors import (
    Bools,
    Floats,
    Ints,
    area_vectors,
    cross,
    dot,
    length,
    perpendicular_part,
    unit,
)

MAX_STEP = np.radians(63)
"""The largest angle from one edge of a circle to the next. A hexagon passes, and a box does not."""

_WELD_DISTANCE = 1e-5
"""As a share of the part's size. It closes the seams of an imported mesh."""

_MIN_BEND = np.radians(1.7)
"""An edge that bends less is taken for a diagonal of a flat face."""

FULL_BEND = 1.0
"""In radians. A sharper edge, or an open one, is no better evidence than this."""

_MAX_VALENCE = 12
"""Curves end at a vertex with more creases, such as a cone's tip, where pairing them is slow."""

_LENGTH_COST = 0.2
"""In radians of direction: the cost of going on along an edge that is e times as long."""

_SPANS = (2, 4, 8, 16, 64)
"""How many edges to follow each way to find a circle. Fine and rough meshes need the long spans."""

_MIN_SEED_ANGLE, _MAX_SEED_ANGLE = np.radians(35), np.radians(345)
"""A shorter arc gives no reliable axis. On a longer one, the two ends are too close together."""

_MAX_SEED_MISS = 0.04
"""How far a curve may miss its circle, as a share of how far the arc bulges from its chord."""

_GOOD_SEED_MISS = 0.005
"""The miss, as a share of the radius, that halves the quality of a circle."""

SAME_TILT = np.sin(np.radians(4.5))
"""The sine of the largest angle between a circle's axis and a line that it goes around."""

_SAME_SHIFT = 0.1
"""The largest distance from a circle's center to that line, as a share of its radius."""


@dataclass(frozen=True)
class Circles:
    """Circles that curves of creases follow. Each field has one row for each circle."""

    directions: Floats
    centers: Floats
    radii: Floats
    qualities: Floats
    """The angle that the curve covers, reduced if it is rough. It is 0 where there is no circle."""

    @classmethod
    def joined(cls, first: Self, second: Self) -> Self:
        """Return the rows of both."""
        fields = zip(vars(first).values(), vars(second).values(), strict=True)
        return cls(*(np.concatenate(pair) for pair in fields))

    def go_around(self, direction: Floats, pivot: Floats) -> Bools:
        """Return which of the circles have this line as their axis."""
        tilts = length(cross(self.directions, direction))
        shifts = length(perpendicular_part(self.centers - pivot, direction))
        go_around: Bools = (tilts < SAME_TILT) & (shifts < _SAME_SHIFT * self.radii)
        return go_around


class Creases:
    """The edges (n, 2) of a mesh that are not flat, each with its angle between faces in radians.

    Crease i can be walked both ways: step 2 i leaves its first vertex, and 2 i + 1 its second.
    """

    def __init__(self, points: Floats, edges: Ints, bends: Floats) -> None:
        self.points, self.edges, self.bends = points, edges, bends
        starts, ends = points.take(edges.T, axis=0)
        self.middles = (starts + ends) / 2
        self.vectors = ends - starts
        self.lengths = length(self.vectors)
        self._step_ends = edges[:, ::-1].ravel()
        self._next_steps = self._link_steps()

    def _link_steps(self) -> Ints:
        """Return, for each step, the step that continues it best, or itself if none does."""
        directions = unit(np.stack([self.vectors, -self.vectors], axis=1).reshape(-1, 3))
        leaving = Groups.by_label(self.edges.ravel(), len(self.points))
        linkable = np.flatnonzero(np.diff(leaving.starts)[self._step_ends] <= _MAX_VALENCE)
        after, positions = leaving.gather(self._step_ends[linkable])
        before = linkable[positions]

        cosines = dot(directions.take(before, axis=0), directions.take(after, axis=0))
        is_gentle = cosines > np.cos(MAX_STEP)
        before, after = before[is_gentle], after[is_gentle]
        costs = np.arccos(np.minimum(cosines[is_gentle], 1))
        costs += np.abs(self.bends[after // 2] - self.bends[before // 2])
        costs += _LENGTH_COST * np.abs(np.log(self.lengths[after // 2] / self.lengths[before // 2]))

        by_cost = np.argsort(costs)
        linked, cheapest = np.unique(before[by_cost], return_index=True)
        next_steps = np.arange(len(directions), dtype=np.int64)
        next_steps[linked] = after[by_cost[cheapest]]
        return next_steps

    def circles_through(self, chosen: Ints) -> Circles:
        """Return, for each of these creases, the best circle that the curve through it follows."""
        ahead = self._walk(2 * chosen)
        behind = self._walk(self._next_steps[2 * chosen + 1])
        middle = self.edges[chosen, 0]
        vertices = []
        for span in _SPANS:
            half, full = span // 2 - 1, span - 1
            vertices.append([behind[full], behind[half], middle, ahead[half], ahead[full]])
        circles = _circles_along(self.points[np.stack(vertices, axis=1)])
        best = circles.qualities.argmax(axis=0), np.arange(len(chosen), dtype=np.int64)
        return Circles(*(field[best] for field in vars(circles).values()))

    def _walk(self, steps: Ints) -> list[Ints]:
        """Return the vertices that these steps arrive at, then those of the next, and so on."""
        vertices = []
        for _ in range(max(_SPANS)):
            vertices.append(self._step_ends[steps])
            steps = self._next_steps[steps]
        return vertices


def creases_of(points: Floats, triangles: Ints, size: float) -> Work[Creases]:
    """Return the creases of a mesh with this diameter. Its seams need not be welded."""
    triangles, twins = weld_seams(points, triangles, _WELD_DISTANCE * size)
    yield 0.4
    normals = unit(area_vectors(points, triangles))
    has_area = normals.any(axis=1).repeat(3)
    half_edges = np.flatnonzero(has_area & (twins < np.arange(len(twins), dtype=np.int64)))
    twins = twins[half_edges]

    cosines = dot(normals.take(half_edges // 3, axis=0), normals.take(twins // 3, axis=0))
    bends = np.arccos(np.clip(cosines, np.cos(FULL_BEND), 1))
    bends[twins < 0] = FULL_BEND
    is_crease = bends > _MIN_BEND
    half_edges = half_edges[is_crease]
    yield 0.6
    edges = half_edge_vertices(triangles)[half_edges]
    return Creases(points, edges, bends[is_crease])


def _circles_along(points: Floats) -> Circles:
    """Return the circles through the first, middle and last of five points (5, ..., 3).

    The other two points tell whether the curve really follows that circle.
    """
    back, forward = points[0] - points[2], points[4] - points[2]
    normals = cross(back, forward)
    weighted = dot(back, back)[..., None] * forward - dot(forward, forward)[..., None] * back
    to_centers = cross(weighted, normals) / (2 * dot(normals, normals)[..., None] + 1e-300)
    directions, centers = unit(normals), points[2] + to_centers
    radii = length(to_centers) + 1e-100

    arms = points - centers
    misses = np.hypot(dot(arms, directions), length(arms) - radii).max(axis=0) / radii
    chords = length(np.diff(points, axis=0))
    angles = 2 * np.arcsin(np.minimum(chords / (2 * radii), 1)).sum(axis=0)
    bulges = np.minimum(1 - np.cos(angles / 2), 0.5)

    is_arc = (chords.min(axis=0) > 0) & (angles > _MIN_SEED_ANGLE) & (angles < _MAX_SEED_ANGLE)
    is_arc &= misses < _MAX_SEED_MISS * bulges
    qualities = np.where(is_arc, angles / (1 + misses / _GOOD_SEED_MISS), 0)
    return Circles(directions, centers, radii, qualities)
